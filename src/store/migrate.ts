import { TocsinError } from "../errors.ts";
import type { Engine } from "./engine.ts";
import * as alerts from "./migrations/001-alerts.ts";
import * as deliveries from "./migrations/002-deliveries.ts";
import * as accounts from "./migrations/003-accounts.ts";
import { readSetting, writeSetting } from "./settings.ts";
import type { Database } from "./tables.ts";

/** A store's format is the number of these that it has had. Once released, a migration never changes. */
const MIGRATIONS = [alerts, deliveries, accounts];

export const FORMAT = MIGRATIONS.length;

/** Run in the writers' transaction, so that nodes which start together migrate once, and wholly or not at all. */
export async function migrate(transaction: Database, engine: Engine): Promise<void> {
  await transaction.schema
    .createTable("settings")
    .ifNotExists()
    .addColumn("name", "text", (column) => column.primaryKey())
    .addColumn("value", "text", (column) => column.notNull())
    .execute();

  const format = Number((await readSetting(transaction, "format")) ?? 0);
  if (format > FORMAT) {
    throw new TocsinError(
      "store-too-new",
      `the store at ${engine.location} has format ${format}, and this Tocsin reads up to ${FORMAT}. Upgrade Tocsin; the store is untouched.`,
    );
  }
  for (const migration of MIGRATIONS.slice(format)) await migration.up(transaction, engine);
  if (format < FORMAT) await writeSetting(transaction, "format", String(FORMAT));
}
