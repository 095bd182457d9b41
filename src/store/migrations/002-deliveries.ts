import type { ColumnDefinitionBuilder } from "kysely";
import type { Engine } from "../engine.ts";
import type { Database } from "../tables.ts";

const required = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder => column.notNull();

function partOf(key: string): (column: ColumnDefinitionBuilder) => ColumnDefinitionBuilder {
  return (column) => column.notNull().references(key).onDelete("cascade");
}

export async function up({ schema }: Database, { columns }: Engine): Promise<void> {
  const leased = (table: string) =>
    schema
      .createTable(table)
      .addColumn("id", ...columns.serial)
      .addColumn("name", "text", (column) => column.notNull().unique())
      .addColumn("settings", "text", required)
      .addColumn("paused", "integer", required)
      .addColumn("due_at", "bigint")
      .addColumn("leased_by", "text")
      .addColumn("leased_until", "bigint", (column) => column.notNull().defaultTo(0));

  await leased("targets")
    .addColumn("message_number", "bigint", (column) => column.notNull().defaultTo(0))
    .addColumn("tested_at", "bigint")
    .addColumn("test_error", "text")
    .execute();

  await schema
    .createTable("deliveries")
    .addColumn("id", ...columns.serial)
    .addColumn("target_id", "bigint", partOf("targets.id"))
    .addColumn("alert_id", "bigint", partOf("alerts.id"))
    .addColumn("state", "text", required)
    .addColumn("priority", "integer", required)
    .addColumn("attempts", "integer", (column) => column.notNull().defaultTo(0))
    .addColumn("rejections", "integer", (column) => column.notNull().defaultTo(0))
    .addColumn("queued_at", "bigint", required)
    .addColumn("due_at", "bigint", required)
    .addColumn("expires_at", "bigint", required)
    .addColumn("finished_at", "bigint")
    .addColumn("reason", "text")
    .addColumn("answer", "text")
    .addColumn("memo", "text")
    .addUniqueConstraint("deliveries_once", ["alert_id", "target_id"])
    .execute();
  await schema
    .createIndex("deliveries_queue")
    .on("deliveries")
    .columns(["target_id", "state", "priority", "id"])
    .execute();

  await leased("sources")
    .addColumn("cursor", "text")
    .addColumn("added_at", "bigint", required)
    .addColumn("polled_at", "bigint")
    .addColumn("succeeded_at", "bigint")
    .addColumn("failures", "integer", (column) => column.notNull().defaultTo(0))
    .addColumn("problem", "text")
    .execute();

  await schema
    .createTable("source_references")
    .addColumn("alert_id", "bigint", partOf("alerts.id"))
    .addColumn("referent", "text", required)
    .addColumn("vouched", "integer", required)
    .addPrimaryKeyConstraint("source_references_key", ["alert_id", "referent"])
    .execute();
  await schema.createIndex("source_references_referent").on("source_references").column("referent").execute();
}
