import { is } from "drizzle-orm";
import { getTableConfig, PgTable } from "drizzle-orm/pg-core";
import type postgres from "postgres";
import * as journal from "../journal-tables.js";
import { schema } from "../schema.js";
import * as finding from "../search-tables.js";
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
async function presentTables(tx: postgres.TransactionSql): Promise<string[]> {
  const found = await tx`select tablename from pg_tables where schemaname = ${schema.schemaName}`.values();
  return STORED_TABLES.filter((name) => found.flat().includes(name));
}

/** A table, by its own name and its schema's. */
export interface Table {
  readonly schema: string;
  readonly name: string;
  /** Both, quoted. */
  readonly quoted: string;
  readonly isPartitioned: boolean;
}

/**
 * The tables of a store: those of ours that the database has, and then an application's own that refer to them, directly
 * or not. Ours cannot be replaced without those, so a backup holds them too. Each comes after those that it refers to.
 */
export async function tablesOfStore(tx: postgres.TransactionSql): Promise<{ ours: Table[]; added: Table[] }> {
  const names = await presentTables(tx);
  const found = await tx<(Table & { isOurs: boolean })[]>`
    with recursive reached (id, path) as (
      select oid, array[oid] from pg_class where relnamespace = quote_ident(${schema.schemaName})::regnamespace
        and relname = any (string_to_array(${names.join()}, ','))
      union
      select conrelid, path || conrelid from reached join pg_constraint on confrelid = id where conrelid <> all (path))
    select nspname as schema, relname as name, format('%I.%I', nspname, relname) as quoted, relkind = 'p' as "isPartitioned",
           min(cardinality(path)) = 1 as "isOurs"
    from reached join pg_class on pg_class.oid = id join pg_namespace on pg_namespace.oid = relnamespace
    group by 1, 2, 3, 4 order by max(cardinality(path)), 3`;
  return { ours: found.filter(({ isOurs }) => isOurs), added: found.filter(({ isOurs }) => !isOurs) };
}

function afterItsParents(table: PgTable): string[] {
  const { name, foreignKeys } = getTableConfig(table);
  return [...foreignKeys.flatMap((key) => afterItsParents(key.reference().foreignTable)), name];
}
