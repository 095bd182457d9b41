import { join } from "node:path";
import { Kysely } from "kysely";
import { messageOf, TocsinError } from "../errors.ts";
import type { Engine } from "./engine.ts";
import { migrate } from "./migrate.ts";
import { readSetting, writeSetting } from "./settings.ts";
import { IN_MEMORY, sqliteEngine } from "./sqlite.ts";
import type { Database, Tables } from "./tables.ts";
import { Writer } from "./writer.ts";

export const MODES = ["sandbox", "live"] as const;
export type Mode = (typeof MODES)[number];

export interface StoreOptions {
  /** The folder for the SQLite file. Without one the store is in memory, and is gone when it closes. */
  data?: string | undefined;
  /** Fixed when the store is created, as `sandbox` unless given. One that differs later is refused. */
  mode?: Mode | undefined;
}

export interface Store {
  /** For reading. Inside `write`, use the transaction: this would wait for it for ever. */
  readonly db: Database;
  readonly engine: Pick<Engine, "skipLocked">;
  readonly mode: Mode;
  readonly location: string;
  /** Whether opening it created it. */
  readonly created: boolean;
  /**
   * Runs `work` with no other writer, and resolves once it is on disk. It may be run again if other
   * work in its group fails, so it must change nothing but the database.
   */
  write<Result>(work: (transaction: Database) => Promise<Result>): Promise<Result>;
  /** Calls back after a write by any process. Returns a function that stops it. */
  subscribe(changed: () => void): () => void;
  close(): Promise<void>;
}

export async function openStore(options: StoreOptions): Promise<Store> {
  const path = options.data === undefined ? IN_MEMORY : join(options.data, "tocsin.db");
  try {
    return await open(sqliteEngine(path), options.mode);
  } catch (error) {
    if (error instanceof TocsinError) throw error;
    throw new TocsinError("cannot-open-store", `cannot open the store at ${path}: ${messageOf(error)}`, {
      cause: error,
    });
  }
}

async function open(engine: Engine, wanted: Mode | undefined): Promise<Store> {
  const db = new Kysely<Tables>({ dialect: engine.dialect });
  const subscribers = new Set<() => void>();
  const announce = (): void => subscribers.forEach((changed) => changed());
  const writer = new Writer(db, engine, announce);

  const identity = await writer
    .write(async (transaction) => {
      await migrate(transaction, engine);
      return settleMode(transaction, engine, wanted);
    })
    .catch(async (error: unknown) => {
      await db.destroy();
      throw error;
    });
  const stopWatching = engine.watch(announce);

  return {
    db,
    engine,
    location: engine.location,
    ...identity,
    write: (work) => writer.write(work),
    subscribe(changed) {
      subscribers.add(changed);
      return () => subscribers.delete(changed);
    },
    async close() {
      stopWatching();
      await writer.idle();
      await db.destroy();
    },
  };
}

/** Practice alerts carry status `Actual` too, so only the store can keep practice and reality apart. */
async function settleMode(
  db: Database,
  engine: Engine,
  wanted: Mode | undefined,
): Promise<Pick<Store, "mode" | "created">> {
  const stored = (await readSetting(db, "mode")) as Mode | undefined;
  if (stored && wanted && stored !== wanted) {
    throw new TocsinError(
      "mode-mismatch",
      `the store at ${engine.location} is a ${stored} store and cannot become ${wanted}. Use another store.`,
    );
  }
  const mode = stored ?? wanted ?? "sandbox";
  if (!stored) await writeSetting(db, "mode", mode);
  return { mode, created: !stored };
}
