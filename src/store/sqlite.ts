import { closeSync, mkdirSync, openSync } from "node:fs";
import { dirname } from "node:path";
import { DatabaseSync, type DatabaseSyncInstance } from "@photostructure/sqlite";
import { SqliteDialect, type SqliteDatabase, type SqliteStatement } from "kysely";
import { LRUCache } from "lru-cache";
import type { Engine } from "./engine.ts";

export const IN_MEMORY = ":memory:";

const BUSY_TIMEOUT_MS = 10_000;
const WATCH_INTERVAL_MS = 250;

export function sqliteEngine(path: string): Engine {
  if (path !== IN_MEMORY) {
    // Private from the start, since it holds keys and private alerts. SQLite gives its side files the same mode.
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    closeSync(openSync(path, "a", 0o600));
  }
  const connection = new DatabaseSync(path, { timeout: BUSY_TIMEOUT_MS });
  // A receipt promises that the alert is on disk, and WAL's default of NORMAL does not sync each commit.
  connection.exec("pragma journal_mode = wal; pragma synchronous = full; pragma foreign_keys = on");

  return {
    dialect: new SqliteDialect({ database: adapt(connection) }),
    location: path,
    columns: { bytes: "blob", serial: ["integer", (column) => column.primaryKey().autoIncrement()] },
    clustered: "without rowid",
    appendOnly(table) {
      const refuse = `begin select raise(abort, '${table} is append-only'); end`;
      return [
        `create trigger ${table}_no_update before update on ${table} ${refuse}`,
        `create trigger ${table}_no_delete before delete on ${table} ${refuse}`,
        // `insert or replace` deletes a row without firing that trigger.
        `create trigger ${table}_no_replace before insert on ${table} when new.id in (select id from ${table}) ${refuse}`,
      ];
    },
    // `begin immediate` has taken the lock already.
    lock: () => Promise.resolve(),
    skipLocked: (query) => query,
    watch: (changed) => watch(connection, changed),
  };
}

/** Kysely expects better-sqlite3's interface; this driver has that of `node:sqlite`. */
function adapt(connection: DatabaseSyncInstance): SqliteDatabase & { readonly inTransaction: boolean } {
  const statements = new LRUCache<string, SqliteStatement>({ max: 500, memoMethod: prepare });

  function prepare(sql: string): SqliteStatement {
    // A plain `begin` that reads and then writes fails at once if another process wrote in between.
    const statement = connection.prepare(sql === "begin" ? "begin immediate" : sql);
    return {
      reader: statement.columns().length > 0,
      all: (parameters) => statement.all(...parameters),
      run: (parameters) => statement.run(...parameters),
      iterate: (parameters) => statement.iterate(...parameters),
    };
  }

  return {
    prepare: (sql) => statements.memo(sql),
    close: () => connection.close(),
    get inTransaction() {
      return connection.isTransaction;
    },
  };
}

/** SQLite cannot notify, but `data_version` changes whenever another connection commits. */
function watch(connection: DatabaseSyncInstance, changed: () => void): () => void {
  const statement = connection.prepare("pragma data_version");
  const read = (): unknown => statement.get().data_version;
  let seen = read();
  const timer = setInterval(() => {
    const version = read();
    if (version !== seen) changed();
    seen = version;
  }, WATCH_INTERVAL_MS).unref();
  return () => clearInterval(timer);
}
