import { setTimeout as sleep } from "node:timers/promises";
import { MINUTE } from "../cap/time.ts";
import { messageOf, TocsinError } from "../errors.ts";
import { deleteAlerts, findDisposable, listExpired, type Expired } from "../store/retention.ts";
import { DAY } from "./expiry.ts";
import type { Hub } from "./hub.ts";
import type { Log } from "./worker.ts";

const HOUR = 60 * MINUTE;

/** Few at a time, with a pause between, so that a post never waits long for the lock. */
const BATCH = 50;
const PAUSE_MS = 10;

export function checkRetention(days: number): void {
  if (Number.isInteger(days) && days >= 1 && days <= 36_500) return;
  throw new TocsinError("invalid-setting", "retention is a whole number of days, from 1 to 36500.");
}

/** Deletes the chains that have been over for `days`, and says how many messages went. */
export async function sweep({ store, now }: Hub, days: number, stop?: AbortSignal): Promise<number> {
  const cutoff = now() - days * DAY;
  let deleted = 0;
  let last: Expired | undefined;
  while (!stop?.aborted) {
    const expired = await listExpired(store.db, cutoff, last, BATCH);
    last = expired.at(-1);
    if (!last) break;
    const chainIds = [...new Set(expired.map(({ chainId }) => chainId))];
    // Asked first without the lock, since what must stay is met again in every sweep.
    if ((await findDisposable(store.db, chainIds, cutoff)).length > 0) {
      deleted += await store.write(async (db) => {
        const ids = await findDisposable(db, chainIds, cutoff);
        await deleteAlerts(db, ids);
        return ids.length;
      });
    }
    await sleep(PAUSE_MS);
  }
  return deleted;
}

/** Sweeps now and every hour. Nodes that sweep at once do no harm. */
export function keepSweeping(hub: Hub, days: number, log: Log): { close(): Promise<void> } {
  const closing = new AbortController();
  const { signal } = closing;

  async function run(): Promise<void> {
    while (!signal.aborted) {
      try {
        const deleted = await sweep(hub, days, signal);
        if (deleted > 0) log.info({ deleted, days }, "deleted old alerts");
      } catch (error) {
        log.warn({ reason: messageOf(error) }, "deleting old alerts is held up");
      }
      await sleep(HOUR, undefined, { signal, ref: false }).catch(() => {});
    }
  }

  const running = run();
  return {
    close() {
      closing.abort();
      return running;
    },
  };
}
