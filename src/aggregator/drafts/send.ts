import { isDeepStrictEqual } from "node:util";
import { expiryOf } from "../../cap/lifetime.ts";
import { parse, readMessage } from "../../cap/read.ts";
import { toXml } from "../../cap/write.ts";
import { restamp } from "../../compose/restamp.ts";
import { TocsinError } from "../../errors.ts";
import type { Receipt } from "../../protocol/receipt.ts";
import { sign } from "../../security/sign.ts";
import { findRecord } from "../../store/alerts.ts";
import { findChain } from "../../store/chains.ts";
import type { Cog } from "../../store/cogs.ts";
import type { HeldMessage, StoredDraft } from "../../store/drafts.ts";
import type { Database } from "../../store/tables.ts";
import { findUser, type User } from "../../store/users.ts";
import { agencyOf } from "../accounts/agency.ts";
import { refusalOf, type Desk } from "../accounts/rights.ts";
import { keystoreOf } from "../cogs.ts";
import { admit, examine, reporterOf, type Examined } from "../post.ts";
import { changedMeanwhile, demandStep, recordStep, requireDraft, type DraftView } from "./drafts.ts";
import { obstaclesIn } from "./prepare.ts";
import { asSeenBy } from "./steps.ts";

interface Outgoing {
  readonly held: HeldMessage;
  readonly examined: Examined;
}

/**
 * Posts a draft's messages and marks it sent in one transaction, so all go once or none does.
 * Asking again gives the first answer.
 */
export async function sendDraft(desk: Desk, user: User, id: number, hash: string): Promise<DraftView> {
  async function check(db: Database): Promise<{ draft: StoredDraft; cog: Cog }> {
    const found = await requireDraft(db, desk, user, id);
    if (found.draft.hash !== hash) throw changedMeanwhile();
    if (!found.draft.sent) demandStep(desk, user, "send", found.draft);
    return found;
  }

  const seen = await check(desk.store.db);
  if (seen.draft.sent) return asSeenBy(desk, user, seen.draft);
  const report = reporterOf(desk, seen.cog);
  const outgoing = await stampAndSign({ ...desk, actor: user.name }, seen.cog, seen.draft);

  let receipts: Receipt[] = [];
  const sending = desk.store.write(async (db) => {
    receipts = [];
    const { draft, cog } = await check(db);
    if (draft.sent) return asSeenBy(desk, user, draft);
    if (!isDeepStrictEqual(cog, seen.cog)) throw notSent("The COG's permissions have just changed.");
    await demandApprover(db, desk, draft);
    await demandSameChain(db, draft);
    for (const each of outgoing) receipts.push(await admitAsSeen(db, desk, each));
    return recordStep(db, desk, user, "send", draft, { receipts, sent: { by: user.name, at: desk.now() } });
  });
  const sent = await sending.catch((error: unknown) => {
    // A draft that is turned back was never posted.
    if (!(error instanceof TocsinError)) report(undefined);
    throw error;
  });
  receipts.forEach(report);
  return sent;
}

async function stampAndSign(desk: Desk, cog: Cog, { messages }: StoredDraft): Promise<Outgoing[]> {
  const keystore = await keystoreOf(desk, cog.id);
  const options = {
    agency: await agencyOf(desk.store.db, cog),
    now: new Date(desk.now()),
    places: desk.places,
  };
  const outgoing: Outgoing[] = [];
  for (const held of messages) {
    const xml = Buffer.from(sign(toXml(restamp(parse(held.xml), options)), keystore));
    outgoing.push({ held, examined: await examine(desk, cog, readMessage(xml), xml) });
  }
  return outgoing;
}

/** Disabling an account that was broken into takes back its approvals too. */
async function demandApprover(db: Database, desk: Desk, { approved, cogId }: StoredDraft): Promise<void> {
  if (!desk.approvalRequired || !approved) return;
  const approver = await findUser(db, approved.by);
  if (!approver || refusalOf(desk, approver, "approve", cogId))
    throw notSent(`${approved.by}, who approved it, may no longer approve.`);
}

/** Its references would leave out a newer message, and its text might undo that one. */
async function demandSameChain(db: Database, { followsId }: StoredDraft): Promise<void> {
  if (followsId === null) return;
  const followed = await findRecord(db, followsId);
  const chain = followed ? await findChain(db, followed.chainId) : [];
  if (chain.at(-1)?.id !== followsId)
    throw notSent("The alert has been updated or cancelled since this draft was written.");
}

/** Throws, and so undoes the whole transaction, unless the message does what people were shown. */
async function admitAsSeen(db: Database, desk: Desk, { held, examined }: Outgoing): Promise<Receipt> {
  const { alert } = examined;
  const cancels = alert.msgType === "Cancel";
  if (!cancels && (expiryOf(alert) ?? 0) <= desk.now()) throw notSent("It would have expired already.");
  const receipt = await admit(db, desk, examined);
  const obstacles = obstaclesIn(receipt, alert);
  if (obstacles.length > 0) throw notSent(obstacles.join(" "));
  // A Cancel goes wherever something is still in force.
  if (!cancels && !isDeepStrictEqual(receipt.channels, held.channels))
    throw notSent(
      `It would now reach ${receipt.channels.join(", ")}, and not ${held.channels.join(", ")} as shown.`,
    );
  return receipt;
}

function notSent(reason: string): TocsinError {
  return new TocsinError(
    "not-sent",
    `Nothing was sent. ${reason} Save the draft again to bring it up to date.`,
  );
}
