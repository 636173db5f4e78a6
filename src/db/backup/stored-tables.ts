import { is } from "drizzle-orm";
import { getTableConfig, PgTable } from "drizzle-orm/pg-core";
import type postgres from "postgres";
import * as finding from "../search-tables.js";
import * as journal from "../journal-tables.js";
import { schema } from "../schema.js";
import * as tables from "../tables.js";

/** What a backup holds: each table after those that it refers to. Marks are left out, and made afresh. */
export const STORED_TABLES: readonly string[] = [
  ...new Set(
    Object.values({ ...tables, ...finding, ...journal }).flatMap((table) =>
      is(table, PgTable) ? afterItsParents(table) : [],
    ),
  ),
];

/** Those of them that the database has. One of an earlier release lacks some. */
export async function presentTables(tx: postgres.TransactionSql): Promise<string[]> {
  const found = await tx`select tablename from pg_tables where schemaname = ${schema.schemaName}`.values();
  return STORED_TABLES.filter((name) => found.flat().includes(name));
}

function afterItsParents(table: PgTable): string[] {
  const { name, foreignKeys } = getTableConfig(table);
  return [...foreignKeys.flatMap((key) => afterItsParents(key.reference().foreignTable)), name];
}
