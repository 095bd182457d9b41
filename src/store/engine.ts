import type { ColumnDataType, ColumnDefinitionBuilder, Dialect, SelectQueryBuilder } from "kysely";
import type { Database } from "./tables.ts";

/** All that differs between the databases. Every query elsewhere runs unchanged on each. */
export interface Engine {
  readonly dialect: Dialect;
  /** Where the store is, for messages. Holds no password. */
  readonly location: string;
  readonly columns: {
    readonly bytes: ColumnDataType;
    /** Arguments for `addColumn`: a primary key that counts up and never reuses a number. */
    readonly serial: readonly [ColumnDataType, (column: ColumnDefinitionBuilder) => ColumnDefinitionBuilder];
  };
  /** What ends `create table` to keep the rows in the primary key's own index. Empty if there is no such thing. */
  readonly clustered: string;
  /** The statements after which the database itself refuses to change or delete a row of the table. */
  appendOnly(table: string): string[];
  /**
   * Begins a transaction's work by shutting out every other writer, in any process, until it ends.
   * So chains never race, and alerts become visible in the order of their ids.
   */
  lock(transaction: Database): Promise<void>;
  /** Adds `FOR UPDATE SKIP LOCKED` to a query that claims work, where the engine has it. */
  skipLocked<Schema, Table extends keyof Schema, Row>(
    query: SelectQueryBuilder<Schema, Table, Row>,
  ): SelectQueryBuilder<Schema, Table, Row>;
  /** Calls back soon after another process has written. Returns a function that stops it. */
  watch(changed: () => void): () => void;
}
