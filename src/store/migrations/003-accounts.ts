import { sql, type ColumnDefinitionBuilder } from "kysely";
import type { Engine } from "../engine.ts";
import type { Database } from "../tables.ts";

const required = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder => column.notNull();

export async function up(db: Database, engine: Engine): Promise<void> {
  const { schema } = db;
  const { serial } = engine.columns;

  await schema
    .createTable("users")
    .addColumn("id", ...serial)
    .addColumn("name", "text", (column) => column.notNull().unique())
    .addColumn("full_name", "text", required)
    .addColumn("enabled", "integer", required)
    .addColumn("operator", "integer", required)
    .addColumn("password_hash", "text", required)
    .addColumn("password_temporary", "integer", required)
    .addColumn("totp_secret", "text")
    .addColumn("totp_step", "bigint", required)
    .addColumn("issued_by", "text")
    .execute();

  await schema
    .createTable("memberships")
    .addColumn("user_id", "bigint", (column) => column.notNull().references("users.id"))
    .addColumn("cog_id", "integer", (column) => column.notNull().references("cogs.id"))
    .addColumn("roles", "text", required)
    .addPrimaryKeyConstraint("memberships_key", ["user_id", "cog_id"])
    .execute();

  await schema
    .createTable("agencies")
    .addColumn("cog_id", "integer", (column) => column.primaryKey().references("cogs.id"))
    .addColumn("settings", "text", required)
    .execute();

  await schema
    .createTable("sessions")
    .addColumn("hash", "text", (column) => column.primaryKey())
    .addColumn("user_id", "bigint", (column) => column.notNull().references("users.id"))
    .addColumn("cog_id", "integer")
    .addColumn("expires_at", "bigint", required)
    .addColumn("enrolling", "text")
    .execute();

  await schema
    .createTable("login_failures")
    .addColumn("key", "text", (column) => column.primaryKey())
    .addColumn("failures", "integer", required)
    .addColumn("last_at", "bigint", required)
    .execute();
  await schema.createIndex("login_failures_last_at").on("login_failures").column("last_at").execute();

  await schema
    .createTable("drafts")
    .addColumn("id", ...serial)
    .addColumn("cog_id", "integer", (column) => column.notNull().references("cogs.id"))
    .addColumn("status", "text", required)
    .addColumn("updated_at", "bigint", required)
    .addColumn("heading", "text", required)
    .addColumn("content", "text", required)
    .execute();
  await schema
    .createIndex("drafts_status")
    .on("drafts")
    .columns(["cog_id", "status", "updated_at"])
    .execute();

  await schema
    .createTable("audit_log")
    .addColumn("id", ...serial)
    .addColumn("at", "bigint", required)
    .addColumn("actor", "text")
    .addColumn("action", "text", required)
    .addColumn("subject", "text", required)
    .addColumn("detail", "text", required)
    .addColumn("cogs", "text", required)
    .execute();
  for (const statement of engine.appendOnly("audit_log")) await sql.raw(statement).execute(db);
}
