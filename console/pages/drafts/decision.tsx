import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import type { DraftView } from "../../../src/aggregator/drafts/drafts.ts";
import type { Places } from "../../../src/geo/places.ts";
import { listOfNames } from "../../alert/areas.tsx";
import { ApiError } from "../../api.ts";
import { useAction } from "../../hooks.ts";
import { nameOfPlace } from "../../map/places.ts";
import { settings } from "../../settings.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Checkbox, Form, TextField } from "../../ui/fields.tsx";
import { Failure, Notice } from "../../ui/states.tsx";
import { Time } from "../../ui/time.tsx";
import type { Someone } from "../account/logged-in.tsx";
import { discardDraft, returnDraft, saveDraft, vouchFor } from "./calls.ts";
import { isComposed, KINDS } from "./labels.tsx";
import { reworded } from "./problems.ts";

interface DecisionProps {
  draft: DraftView;
  who: Someone;
  places: Places;
  /** CAP's `status`, from the XML. */
  capStatus: string;
  /** What the messages are, repeated at the last step. */
  gist: ComponentChildren;
  onChange: (draft: DraftView) => void;
}

/** The steps that the hub says this user may take next. */
export function Decision({ draft, who, places, capStatus, gist, onChange }: DecisionProps): JSX.Element {
  const { steps, status, messages, problems } = draft;
  const [asking, setAsking] = useState<"send" | "return" | "discard">();
  const [note, setNote] = useState("");
  const [word, setWord] = useState({ wholeCounties: false, clockTimes: false });
  const act = useAction(async (step: () => Promise<DraftView>) => {
    onChange(await step());
    setAsking(undefined);
  });
  const close = (): void => setAsking(undefined);

  const counties = [...new Set(messages.flatMap(({ wholeCounties }) => wholeCounties))].map((code) => {
    const place = places.get(code);
    return place ? nameOfPlace(place) : code;
  });
  const times = [...new Set(messages.flatMap(({ clockTimes }) => clockTimes))];
  const maySend = who.cogs.some(({ id, rights }) => id === draft.cogId && rights.includes("send"));
  const mustSubmit =
    steps.includes("submit") && (status === "draft" || (!who.approvalRequired && !steps.includes("send")));
  const mustApprove = steps.includes("approve") && !steps.includes("send") && !mustSubmit;
  const sendsNow = steps.includes("send") || mustApprove || (mustSubmit && !who.approvalRequired && maySend);
  const isHeldUp =
    problems.length > 0 ||
    (mustSubmit && ((counties.length > 0 && !word.wholeCounties) || (times.length > 0 && !word.clockTimes)));

  async function send(): Promise<DraftView> {
    if (mustSubmit) onChange(await vouchFor(draft, "submit", word));
    if (mustApprove) onChange(await vouchFor(draft, "approve"));
    return vouchFor(draft, "send");
  }

  const modeWord = settings.mode === "live" ? "real" : "practice";
  const noun = draft.kind === "correction" ? "correction" : KINDS[draft.kind].toLowerCase();
  const what = `${capStatus === "Actual" ? modeWord : capStatus.toLowerCase()} ${noun}`;
  const isOutdated = act.error instanceof ApiError && act.error.code === "not-sent" && steps.includes("edit");
  const failure = (
    <>
      <Failure error={act.error} />
      {isOutdated && (
        <Button onClick={() => act.run(() => saveDraft(draft))}>Bring the draft up to date</Button>
      )}
    </>
  );

  return (
    <div class="stack decision">
      {problems.length > 0 && (
        <Notice tone="warn" title="It cannot be sent as it is">
          <ul>
            {reworded(problems).map((problem) => (
              <li key={problem}>{problem}</li>
            ))}
          </ul>
        </Notice>
      )}
      {counties.length > 0 && (
        <Notice tone="warn" title="There is no shape">
          Everyone in {listOfNames(counties)} will be alerted.
          {mustSubmit && (
            <Checkbox
              label="I mean to alert the whole area"
              checked={word.wholeCounties}
              onChange={(wholeCounties) => setWord({ ...word, wholeCounties })}
            />
          )}
        </Notice>
      )}
      {times.length > 0 && (
        <Notice tone="warn" title={`The text says ${times.join(", ")}`}>
          That does not move with the time of sending.
          {mustSubmit && (
            <Checkbox
              label="The time is right"
              checked={word.clockTimes}
              onChange={(clockTimes) => setWord({ ...word, clockTimes })}
            />
          )}
        </Notice>
      )}
      {status === "submitted" && who.approvalRequired && !mustApprove && (
        <Notice title="Waiting for a second person">
          {draft.authors.includes(who.user.name)
            ? "You wrote or edited this draft, so someone else must approve it. Call them: nothing has been sent."
            : "An approver must approve it. Nothing has been sent."}
        </Notice>
      )}
      {status === "approved" && draft.sendBy && (
        <Notice title="Approved, and not yet sent">
          The approval holds until <Time at={draft.sendBy} />.
        </Notice>
      )}
      {!asking && failure}
      {sendsNow && (
        <Button kind="send" disabled={isHeldUp} onClick={() => setAsking("send")}>
          {mustApprove ? "Approve and send…" : "Send…"}
        </Button>
      )}
      {mustSubmit && (
        <Button
          kind={sendsNow ? undefined : "primary"}
          disabled={isHeldUp}
          busy={act.busy && !asking}
          onClick={() => act.run(() => vouchFor(draft, "submit", word))}
        >
          {sendsNow ? "Ask someone to check it first" : "Submit for approval"}
        </Button>
      )}
      <div class="row">
        {mustApprove && (
          <Button onClick={() => act.run(() => vouchFor(draft, "approve"))}>Approve only</Button>
        )}
        {steps.includes("return") && !draft.authors.includes(who.user.name) && (
          <Button onClick={() => setAsking("return")}>Return…</Button>
        )}
        {steps.includes("edit") && isComposed(draft) && (
          <a class="button" href={`/compose?draft=${draft.id}`}>
            Edit
          </a>
        )}
        {steps.includes("discard") && <Button onClick={() => setAsking("discard")}>Discard…</Button>}
      </div>

      {asking === "send" && (
        <Dialog title={`Send this ${what}?`} onClose={close}>
          {settings.mode === "live" ? (
            <Notice tone="bad" title="This is the LIVE hub">
              What you send goes out at once.
            </Notice>
          ) : (
            <Notice tone="neutral" title="This is the sandbox">
              Nothing sent here is real.
            </Notice>
          )}
          {gist}
          {failure}
          <div class="actions">
            <Button onClick={close}>Go back</Button>
            <Button kind="send" busy={act.busy} onClick={() => act.run(send)}>
              Send {what} now
            </Button>
          </div>
        </Dialog>
      )}
      {asking === "return" && (
        <Dialog title="Return it to its author" onClose={close}>
          <Form onSubmit={() => act.run(() => returnDraft(draft, note))}>
            <TextField label="What should change?" rows={3} required value={note} onChange={setNote} />
            {failure}
            <div class="actions">
              <Button onClick={close}>Go back</Button>
              <Button kind="primary" type="submit" busy={act.busy}>
                Return the draft
              </Button>
            </div>
          </Form>
        </Dialog>
      )}
      {asking === "discard" && (
        <Dialog title="Discard this draft?" onClose={close}>
          <p>Nothing is sent, and the draft cannot be taken up again.</p>
          {failure}
          <div class="actions">
            <Button onClick={close}>Keep it</Button>
            <Button kind="danger" busy={act.busy} onClick={() => act.run(() => discardDraft(draft))}>
              Discard the draft
            </Button>
          </div>
        </Dialog>
      )}
    </div>
  );
}
