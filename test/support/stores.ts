import { randomBytes } from "node:crypto";
import { inject, onTestFinished } from "vitest";
import { openStore } from "../../src/store/store.ts";
import { query } from "./postgres-server.js";
import { scratch } from "./programs.ts";

/** The files that vitest.config.ts lists for its `postgres` project run with this true. */
export const ON_POSTGRES = inject("postgres") !== undefined;

/** The URL of an empty database, which is dropped after the test. */
export async function freshDatabase(clauses = "") {
  const server = inject("postgres");
  const name = `test_${randomBytes(8).toString("hex")}`;
  await query(server, `create database ${name} ${clauses}`);
  onTestFinished(() => query(server, `drop database ${name} with (force)`));
  return new URL(name, server).href;
}

/** Options for a new store that several nodes can share, on the engine that this run is for. */
export async function freshPlace() {
  return ON_POSTGRES ? { database: await freshDatabase() } : { data: scratch() };
}

/** The same, as arguments for the command line. */
export function flagsFor({ data, database }) {
  return database ? ["--database", database, "--data", scratch()] : ["--data", data];
}

// Tests name a folder so as to share a store or come back to it. On PostgreSQL a database stands for each folder.
const databases = new Map();

/** The options of a store or server, moved to the engine that this run is for. */
export async function onEngine(options) {
  if (!ON_POSTGRES || options.database) return options;
  if (!options.data) return { ...options, database: await freshDatabase() };
  if (!databases.has(options.data)) databases.set(options.data, freshDatabase());
  return { ...options, database: await databases.get(options.data) };
}

/** A store that is closed after the test. */
export async function aStore(options) {
  const store = await openStore(options ?? (await freshPlace()));
  let closing;
  const close = () => (closing ??= store.close());
  onTestFinished(close);
  return { ...store, close };
}
