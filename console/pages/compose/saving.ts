import type { DraftView } from "../../../src/aggregator/drafts/drafts.ts";
import { ApiError } from "../../api.ts";
import { Shared } from "../../shared.ts";
import { recall, remember } from "../../storage.ts";
import { createDraft, saveDraft } from "../drafts/calls.ts";
import { describe, type Form } from "./form.ts";

export interface Opening {
  readonly user: string;
  readonly cogId: number;
  /** The draft, if the hub has it already. */
  readonly draft: DraftView | undefined;
  /** For an Update: the alert, and the form that repeats it. */
  readonly follows: { readonly alertId: number; readonly start: Form } | undefined;
  readonly form: Form;
}

export interface Work {
  readonly form: Form;
  /** As the hub last held it. */
  readonly draft: DraftView | undefined;
  readonly isSaved: boolean;
  readonly error: Error | undefined;
}

interface Backup {
  readonly revision: number | undefined;
  readonly form: Form;
}

const PAUSE_MS = 700;
const RETRY_MS = 3000;

/** A form that saves itself: to this device at each change, and to the hub at each pause. */
export class Saver extends Shared<Work> {
  readonly #opening: Opening;
  #queue: Promise<unknown> = Promise.resolve();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #stopped = false;

  constructor(opening: Opening) {
    const { draft, form } = opening;
    super({ form, draft, isSaved: true, error: undefined });
    this.#opening = opening;
    // Changes made to an older revision would undo someone else's.
    const backup = recall(this.#key) as Backup | undefined;
    if (backup && backup.revision === draft?.revision)
      this.set({ ...this.value, form: backup.form, isSaved: false });
  }

  get #key(): string {
    const { user, cogId, follows } = this.#opening;
    return `draft.${user}.${cogId}.${this.value.draft?.id ?? `new.${follows?.alertId ?? ""}`}`;
  }

  change(edit: (form: Form) => Form): void {
    this.set({ ...this.value, form: edit(this.value.form), isSaved: false });
    this.#backUp();
    this.#saveIn(PAUSE_MS);
  }

  /** Saves now, after any save that is under way. */
  save(): Promise<DraftView> {
    clearTimeout(this.#timer);
    const saved = this.#queue.then(() => this.#send());
    this.#queue = saved.catch(() => {});
    return saved;
  }

  /** Returns the function that stops it, after which a failed save is left for whoever opens the draft next. */
  start(): () => void {
    if (!this.value.isSaved) this.#saveIn(0);
    return () => void (this.#stopped = true);
  }

  #saveIn(milliseconds: number): void {
    clearTimeout(this.#timer);
    // An audience alone is not worth a place in the list of drafts.
    const { draft, form } = this.value;
    if (draft || form.parts.some(({ event }) => event))
      this.#timer = setTimeout(() => void this.save().catch(() => {}), milliseconds);
  }

  #backUp(): void {
    const { form, draft, isSaved } = this.value;
    remember(this.#key, isSaved ? undefined : ({ revision: draft?.revision, form } satisfies Backup));
  }

  async #send(): Promise<DraftView> {
    const { cogId, follows } = this.#opening;
    const { form, draft: before } = this.value;
    const writing = { form, description: describe(form, follows?.start) };
    try {
      const draft = await (before
        ? saveDraft(before, writing)
        : createDraft({ cogId, kind: follows ? "update" : "alert", alertId: follows?.alertId, ...writing }));
      remember(this.#key, undefined);
      this.set({ ...this.value, draft, isSaved: this.value.form === form, error: undefined });
      this.#backUp();
      return draft;
    } catch (error) {
      this.set({ ...this.value, error: error as Error });
      const mayPass = error instanceof ApiError && (error.status === 0 || error.status >= 500);
      if (mayPass && !this.#stopped) this.#saveIn(RETRY_MS);
      throw error;
    }
  }
}
