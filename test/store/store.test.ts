import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { sql } from "kysely";
import { expect, onTestFinished, test } from "vitest";
import { listCogs, saveCog } from "../../src/store/cogs.ts";
import { writeSetting } from "../../src/store/settings.ts";
import { openStore } from "../../src/store/store.ts";
import { scratch } from "../support/programs.ts";

const aCog = (id) => ({ id, name: "Example", enabled: true, permissions: {} });

async function open(options) {
  const store = await openStore(options);
  onTestFinished(() => store.close());
  return store;
}

test("SQLite syncs every commit, and its file is private", async () => {
  const data = scratch();
  const { db } = await open({ data });
  expect((await sql`pragma synchronous`.execute(db)).rows).toEqual([{ synchronous: 2 }]);
  expect(statSync(join(data, "tocsin.db")).mode & 0o077).toBe(0);
});

test("the mode is fixed at creation", async () => {
  const data = scratch();
  expect(await open({ data, mode: "live" })).toMatchObject({ mode: "live", created: true });
  expect(await open({ data })).toMatchObject({ mode: "live", created: false });
  await expect(openStore({ data, mode: "sandbox" })).rejects.toMatchObject({ code: "mode-mismatch" });
});

test("a store from a newer version is refused untouched", async () => {
  const data = scratch();
  const store = await openStore({ data });
  await store.write((db) => writeSetting(db, "format", "999"));
  await store.close();
  const before = readFileSync(join(data, "tocsin.db"));
  await expect(openStore({ data })).rejects.toMatchObject({ code: "store-too-new" });
  expect(readFileSync(join(data, "tocsin.db")).equals(before)).toBe(true);
});

test("a file that is no store is refused with its path", async () => {
  const file = scratch("tocsin.db", "not a database, though long enough to have a header".repeat(9));
  await expect(openStore({ data: join(file, "..") })).rejects.toThrow(`cannot open the store at ${file}`);
});

test("a write that fails takes nothing of its group with it, and leaves nothing of its own", async () => {
  const store = await open({ data: scratch() });
  const outcomes = await Promise.allSettled(
    [1, 2, 3].map((id) =>
      store.write(async (db) => {
        await saveCog(db, aCog(id));
        if (id === 2) throw new Error("after writing");
      }),
    ),
  );
  expect(outcomes.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
  expect((await listCogs(store.db)).map(({ id }) => id)).toEqual([1, 3]);
});

test("a subscriber hears of another connection's write", async () => {
  const data = scratch();
  const [reader, writer] = [await open({ data }), await open({ data })];
  const heard = new Promise((resolve) => reader.subscribe(() => resolve(listCogs(reader.db))));
  await writer.write((db) => saveCog(db, aCog(1)));
  expect(await heard).toHaveLength(1);
});
