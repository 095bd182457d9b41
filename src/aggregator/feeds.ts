/** Which alerts each feed lists at a given moment. All are newest first. */
import type { Channel } from "../cap/channel.ts";
import { MINUTE } from "../cap/time.ts";
import type { AlertRecord } from "../store/alerts.ts";
import { listReceived, listStanding } from "../store/feeds.ts";
import type { Database } from "../store/tables.ts";

const RECENT = 30 * MINUTE;

export interface Listing {
  readonly records: readonly AlertRecord[];
  /** When the passing of time alone will change it. */
  readonly goodUntil: number;
}

/** A log: a message stays for 30 minutes, or until it expires if that is sooner, even once it has been ended. */
export async function listRecent(db: Database, channel: Channel, now: number): Promise<Listing> {
  const records = (await listReceived(db, channel, now - RECENT)).filter(
    (record) => leavesLogAt(record) > now,
  );
  return listing(records, records.map(leavesLogAt), now);
}

export async function listInForce(db: Database, channel: Channel, now: number): Promise<Listing> {
  const standing = await listStanding(db, channel, now);
  const changes = standing.flatMap(({ spans }) => spans.flatMap(({ from, until }) => [from, until]));
  return listing(
    standing.filter((record) => infosInForce(record, now).length > 0),
    changes,
    now,
  );
}

/** What an EAS decoder needs: the alerts in force, and recent Cancels, so that it can drop what it has queued. */
export async function listForDecoders(db: Database, now: number): Promise<Listing> {
  const inForce = await listInForce(db, "EAS", now);
  const recent = await listRecent(db, "EAS", now);
  const cancels = recent.records.filter(({ msgType }) => msgType === "Cancel");
  return listing([...inForce.records, ...cancels], [inForce.goodUntil, recent.goodUntil], now);
}

/** The indexes of the `info` blocks whose time it is. */
export function infosInForce({ spans }: AlertRecord, now: number): number[] {
  return spans.flatMap(({ from, until }, index) => (from <= now && now < until ? [index] : []));
}

/** When FEMA's routes stop serving a message. A Cancel's own expiry means nothing. */
export function lapsesAt({ msgType, receivedAt, expiresAt }: AlertRecord): number {
  return msgType === "Cancel" ? receivedAt + RECENT : expiresAt;
}

function leavesLogAt(record: AlertRecord): number {
  return Math.min(record.receivedAt + RECENT, lapsesAt(record));
}

function listing(records: AlertRecord[], changes: readonly number[], now: number): Listing {
  return {
    records: records.sort((a, b) => b.id - a.id),
    goodUntil: changes.reduce(
      (soonest, change) => (change > now ? Math.min(soonest, change) : soonest),
      Infinity,
    ),
  };
}
