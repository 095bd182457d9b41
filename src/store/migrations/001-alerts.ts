import { sql, type ColumnDefinitionBuilder } from "kysely";
import type { Engine } from "../engine.ts";
import type { Database } from "../tables.ts";

const required = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder => column.notNull();

/** Deleting an alert deletes all that is known of it. Each such table's key starts with this column, so that is cheap. */
const ofAlert = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder =>
  column.notNull().references("alerts.id").onDelete("cascade");

export async function up({ schema }: Database, { columns, clustered }: Engine): Promise<void> {
  await schema
    .createTable("cogs")
    .addColumn("id", "integer", (column) => column.primaryKey())
    .addColumn("name", "text", required)
    .addColumn("enabled", "integer", required)
    .addColumn("permissions", "text", required)
    .execute();

  await schema
    .createTable("certificates")
    .addColumn("fingerprint", "text", (column) => column.primaryKey())
    .addColumn("cog_id", "integer", (column) => column.notNull().references("cogs.id"))
    .addColumn("pem", "text", required)
    .addColumn("private_key", "text")
    .addColumn("valid_from", "bigint", required)
    .addColumn("valid_until", "bigint", required)
    .addColumn("revoked_at", "bigint")
    .execute();

  await schema
    .createTable("alerts")
    .addColumn("id", ...columns.serial)
    .addColumn("identity", "text", (column) => column.notNull().unique())
    .addColumn("cog_id", "integer", (column) => column.references("cogs.id"))
    .addColumn("source", "text")
    .addColumn("identifier", "text", required)
    .addColumn("sender", "text", required)
    .addColumn("status", "text", required)
    .addColumn("msg_type", "text", required)
    .addColumn("scope", "text", required)
    .addColumn("signature", "text", required)
    .addColumn("version", "text", required)
    .addColumn("channels", "integer", required)
    .addColumn("sent_at", "bigint", required)
    .addColumn("received_at", "bigint", required)
    .addColumn("expires_at", "bigint", required)
    .addColumn("spans", "text", required)
    .addColumn("chain_id", "bigint")
    .addColumn("ended_by", "bigint")
    .addColumn("wea_ended_by", "bigint")
    .execute();
  for (const column of ["identifier", "sent_at", "received_at", "expires_at", "chain_id"]) {
    await schema.createIndex(`alerts_${column}`).on("alerts").column(column).execute();
  }
  await schema
    .createIndex("alerts_ended_by")
    .on("alerts")
    .column("ended_by")
    .where("ended_by", "is not", null)
    .execute();

  await schema
    .createTable("alert_documents")
    .addColumn("alert_id", "bigint", (column) => ofAlert(column).primaryKey())
    .addColumn("xml", columns.bytes, required)
    .addColumn("receipt", "text", required)
    .execute();

  await schema
    .createTable("alert_summaries")
    .addColumn("alert_id", "bigint", (column) => ofAlert(column).primaryKey())
    .addColumn("west", "double precision")
    .addColumn("south", "double precision")
    .addColumn("east", "double precision")
    .addColumn("north", "double precision")
    .addColumn("summary", "text", required)
    .addColumn("outline", "text", required)
    .addColumn("words", "text", required)
    .addColumn("areas", "text", required)
    .execute();

  await schema
    .createTable("alert_terms")
    .addColumn("alert_id", "bigint", ofAlert)
    .addColumn("kind", "text", required)
    .addColumn("value", "text", required)
    .addPrimaryKeyConstraint("alert_terms_key", ["alert_id", "kind", "value"])
    .modifyEnd(sql.raw(clustered))
    .execute();
  await schema
    .createIndex("alert_terms_value")
    .on("alert_terms")
    .columns(["kind", "value", "alert_id"])
    .execute();

  await schema
    .createTable("retrievals")
    .addColumn("alert_id", "bigint", ofAlert)
    .addColumn("cog_id", "integer", (column) => column.notNull().references("cogs.id"))
    .addColumn("via", "text", required)
    .addColumn("first_at", "bigint", required)
    .addColumn("last_at", "bigint", required)
    .addColumn("times", "bigint", required)
    .addPrimaryKeyConstraint("retrievals_key", ["alert_id", "cog_id", "via"])
    .execute();

  await schema
    .createTable("tokens")
    .addColumn("id", ...columns.serial)
    .addColumn("hash", "text", (column) => column.notNull().unique())
    .addColumn("cog_id", "integer", (column) => column.notNull().references("cogs.id"))
    .addColumn("name", "text", required)
    .addColumn("created_at", "bigint", required)
    .addColumn("revoked_at", "bigint")
    .execute();
}
