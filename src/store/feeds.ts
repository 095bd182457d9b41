import type { Channel } from "../cap/channel.ts";
import { toRecord, wentTo, type AlertRecord } from "./alerts.ts";
import type { Database } from "./tables.ts";

/** What went to a channel after `since`. */
export async function listReceived(db: Database, channel: Channel, since: number): Promise<AlertRecord[]> {
  const rows = await db
    .selectFrom("alerts")
    .selectAll()
    .where("received_at", ">", since)
    .where(wentTo(channel))
    .execute();
  return rows.map(toRecord);
}

/** What went to a channel and has neither expired nor been ended. */
export async function listStanding(db: Database, channel: Channel, now: number): Promise<AlertRecord[]> {
  const rows = await db
    .selectFrom("alerts")
    .selectAll()
    .where("expires_at", ">", now)
    .where("ended_by", "is", null)
    .where("msg_type", "in", ["Alert", "Update"])
    .where(wentTo(channel))
    .execute();
  return rows.map(toRecord);
}

/** When a message last went to a channel, or last ended one that had and that is still unexpired. */
export async function lastChange(db: Database, channel: Channel, now: number): Promise<number> {
  const sent = await db
    .selectFrom("alerts")
    .select("received_at")
    .where(wentTo(channel))
    .orderBy("id", "desc")
    .limit(1)
    .executeTakeFirst();
  const ended = await db
    .selectFrom("alerts")
    .innerJoin("alerts as ender", "ender.id", "alerts.ended_by")
    .select(({ fn }) => fn.max("ender.received_at").as("received_at"))
    .where("alerts.expires_at", ">", now)
    .where(wentTo(channel))
    .executeTakeFirst();
  return Math.max(sent?.received_at ?? 0, ended?.received_at ?? 0);
}
