import type { ColumnDefinitionBuilder } from "kysely";
import type { Engine } from "../engine.ts";
import type { Database } from "../tables.ts";

const required = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder => column.notNull();

export async function up({ schema }: Database, { columns }: Engine): Promise<void> {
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
    .addColumn("exchange", "integer", required)
    .addColumn("channels", "integer", required)
    .addColumn("sent_at", "bigint", required)
    .addColumn("received_at", "bigint", required)
    .addColumn("expires_at", "bigint", required)
    .addColumn("spans", "text", required)
    .addColumn("chain_id", "bigint")
    .addColumn("ended_by", "bigint")
    .addColumn("wea_ended_by", "bigint")
    .execute();
  for (const column of ["identifier", "received_at", "expires_at", "chain_id"]) {
    await schema.createIndex(`alerts_${column}`).on("alerts").column(column).execute();
  }

  await schema
    .createTable("alert_documents")
    .addColumn("alert_id", "bigint", (column) =>
      column.primaryKey().references("alerts.id").onDelete("cascade"),
    )
    .addColumn("xml", columns.bytes, required)
    .addColumn("receipt", "text", required)
    .execute();

  await schema
    .createTable("alert_terms")
    .addColumn("kind", "text", required)
    .addColumn("value", "text", required)
    .addColumn("alert_id", "bigint", required)
    .addPrimaryKeyConstraint("alert_terms_key", ["kind", "value", "alert_id"])
    .execute();
}
