/** Composes a draft's messages, and foresees what posting them would do. */
import { createHash } from "node:crypto";
import type { Alert } from "../../cap/alert.ts";
import { expiryOf } from "../../cap/lifetime.ts";
import { parse, readMessage } from "../../cap/read.ts";
import { instantOf, MINUTE } from "../../cap/time.ts";
import { isIpaws, sameEventOf } from "../../cap/values.ts";
import { draftCancel } from "../../compose/cancel.ts";
import { draftAlert, draftUpdate } from "../../compose/compose.ts";
import { draftCorrection } from "../../compose/correction.ts";
import type { ComposeOptions, Description } from "../../compose/description.ts";
import type { Draft } from "../../compose/draft.ts";
import { TocsinError } from "../../errors.ts";
import { shapesOf } from "../../geo/shapes.ts";
import { hasStatus, type Receipt, type Status } from "../../protocol/receipt.ts";
import { findDocument } from "../../store/alerts.ts";
import { findChain } from "../../store/chains.ts";
import type { Cog } from "../../store/cogs.ts";
import type { DraftKind, HeldMessage, StoredDraft } from "../../store/drafts.ts";
import { agencyOf } from "../accounts/agency.ts";
import { isAlerting } from "../chains.ts";
import type { Hub } from "../hub.ts";
import { permitsEvent } from "../permissions.ts";
import { decide, examine } from "../post.ts";
import { findVisible } from "../search.ts";

export type Prepared = Pick<StoredDraft, "title" | "hash" | "messages" | "problems" | "followsId">;

/** The chain that a draft follows. */
interface Earlier {
  /** Its Alert and Updates: all that have not expired, and the latest in any case. */
  readonly alerts: readonly Alert[];
  readonly latestId: number | null;
  readonly cancelled: boolean;
}

type Composer = (description: Description, options: ComposeOptions, earlier: Earlier, cog: Cog) => Draft[];

const COMPOSERS: Readonly<Record<DraftKind, Composer>> = {
  alert: (description, options) => [draftAlert(description, options)],
  update: (changes, options, { alerts }) => [draftUpdate(alerts, changes, options)],
  cancel: (wording, options, { alerts }) => [draftCancel(alerts, wording, options)],
  correction(_description, options, { alerts, cancelled }, { permissions }) {
    // A COG that may not send a Civil Emergency Message retracts under the nearest code that it has.
    const own = alerts.flatMap(({ info }) => info.flatMap((block) => sameEventOf(block) ?? [])).at(-1);
    const usual = draftCorrection(alerts, options);
    const permitted = usual.retraction.alert.info.every((info) =>
      permitsEvent(permissions, sameEventOf(info) ?? ""),
    );
    const event = permitsEvent(permissions, "LAE") ? "LAE" : own;
    const { cancel, retraction } =
      permitted || !isIpaws(usual.retraction.alert) ? usual : draftCorrection(alerts, { ...options, event });
    return cancel && !cancelled ? [cancel, retraction] : [retraction];
  },
};

/** Never refuses a description: what is wrong with it is in `problems`, so that unfinished work can be saved. */
export async function prepare(
  hub: Hub,
  cog: Cog,
  { kind, alertId, description }: Pick<StoredDraft, "kind" | "alertId" | "description">,
): Promise<Prepared> {
  const { store, places, edition } = hub;
  const earlier = await earlierOf(hub, cog, alertId);
  const options = { agency: await agencyOf(store.db, cog), now: new Date(hub.now()), places, edition };
  const messages: HeldMessage[] = [];
  const problems: string[] = [];
  let title = "";
  try {
    for (const draft of COMPOSERS[kind](description, options, earlier, cog)) {
      const { message, obstacles } = await foresee(hub, cog, draft);
      messages.push(message);
      problems.push(...(draft.problems.length > 0 ? draft.problems : obstacles));
      title = draft.alert.info[0]?.headline ?? draft.alert.info[0]?.event ?? "";
    }
  } catch (error) {
    if (!(error instanceof TocsinError)) throw error;
    const [whole = "", ...lines] = error.message.split("\n  ");
    problems.push(...(lines.length > 0 ? lines.slice(0, 100) : [whole]));
  }
  const hash = createHash("sha256")
    .update(JSON.stringify(messages.map(({ xml, minutes }) => [xml, minutes])))
    .digest("hex");
  return {
    title: title.slice(0, 200),
    hash,
    messages,
    problems: [...new Set(problems)],
    followsId: earlier.latestId,
  };
}

async function earlierOf(hub: Hub, cog: Cog, alertId: number | null): Promise<Earlier> {
  if (alertId === null) return { alerts: [], latestId: null, cancelled: false };
  const { db } = hub.store;
  const find = (id: number) => findVisible(hub, { kind: "user", cog }, id);
  const named = await find(alertId);
  const owners: (number | null)[] = [cog.id, ...cog.permissions.actsFor];
  const chain = named && owners.includes(named.cogId) ? await findChain(db, named.chainId) : [];
  const alerting = chain.filter(isAlerting);
  const head = alerting.at(-1);
  // The draft will repeat what the latest message says.
  if (!head || !(await find(head.id)))
    throw new TocsinError("unknown-alert", `COG ${cog.id} has no alert ${alertId} that it can follow.`);

  const alerts: Alert[] = [];
  for (const { id } of alerting.filter((each) => each === head || each.expiresAt > hub.now())) {
    const document = await findDocument(db, id);
    if (document) alerts.push(parse(document.xml));
  }
  return { alerts, latestId: chain.at(-1)?.id ?? null, cancelled: head.endedBy !== null };
}

/** Asks the questions that posting asks, of the message as it will be once the hub has signed it. */
async function foresee(
  hub: Hub,
  cog: Cog,
  { alert, xml, report }: Draft,
): Promise<{ message: HeldMessage; obstacles: string[] }> {
  const bytes = Buffer.from(xml);
  const examined = await examine(hub, cog, readMessage(bytes), bytes);
  const signature = { status: "verified", problems: [] } as const;
  const { receipt } = await decide(hub.store.db, hub, { ...examined, signature }, hub.now());
  const alerts = alert.msgType !== "Cancel";
  const message = {
    msgType: alert.msgType,
    xml,
    minutes: Math.round(((expiryOf(alert) ?? 0) - (instantOf(alert.sent) ?? 0)) / MINUTE),
    report,
    channels: receipt.channels,
    notices: receipt.statuses.filter(({ error, code }) => error || code >= 900).flatMap(reasonsOf),
    areas: receipt.areas,
    wholeCounties: alerts ? wholeCountiesOf(alert) : [],
    clockTimes: alerts ? clockTimesOf(alert) : [],
  };
  return { message, obstacles: obstaclesIn(receipt, alert) };
}

/** Why a receipt is not one to send for. Losing one channel is no obstacle while another is reached. */
export function obstaclesIn(receipt: Receipt, alert: Alert): string[] {
  if (receipt.channels.length > 0) return [];
  const errors = receipt.statuses.filter(({ error }) => error).flatMap(reasonsOf);
  const forThePublic = isIpaws(alert) && alert.status === "Actual" && alert.msgType !== "Cancel";
  if (errors.length > 0 || (hasStatus(receipt, "stored") && !forThePublic)) return errors;
  return ["It would reach no channel."];
}

function reasonsOf({ reasons, text }: Status): string[] {
  return reasons.length > 0 ? reasons : [`The hub would answer ${text}.`];
}

function wholeCountiesOf({ info }: Alert): string[] {
  const shapeless = info.flatMap(({ area }) => area).filter((area) => shapesOf(area).readable.length === 0);
  return [...new Set(shapeless.flatMap(({ geocode }) => geocode.map(({ value }) => value)))];
}

const CLOCK_TIME =
  /\b\d{1,2}(?::?\d\d)? ?[ap]\.? ?m\b|\b\d{1,2}:\d\d\b|\b(?:noon|midnight|mediodía|medianoche)\b/gi;

function clockTimesOf({ info }: Alert): string[] {
  const texts = info.flatMap(({ headline, description, instruction, parameter }) => [
    headline,
    description,
    instruction,
    ...parameter.filter(({ valueName }) => /text$/i.test(valueName)).map(({ value }) => value),
  ]);
  return [...new Set(texts.join("\n").match(CLOCK_TIME))];
}
