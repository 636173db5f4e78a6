import { getTableColumns, getTableName } from "drizzle-orm";
import { getTableConfig, type PgColumn, type PgTable } from "drizzle-orm/pg-core";
import { columnType, type ColumnType } from "./column-type.js";
import type { Buckets, ConnectionContext, ConnectionDefinition, CustomFilter } from "./definition.js";
import { columnFilter } from "./graphql/column-filters.js";

export interface Column {
  /** The property that holds it in a row. */
  readonly name: string;
  readonly drizzle: PgColumn;
}

/** A column that rows are ordered or found by. */
export interface KeyColumn extends Column {
  readonly type: ColumnType;
  readonly nullable: boolean;
  /** Whether it tells all rows apart by itself. */
  readonly identifies: boolean;
}

export interface Reference {
  readonly to: Model;
  readonly by: readonly KeyColumn[];
}

/** A definition that has been checked, with its names resolved to columns. */
export interface Model {
  readonly name: string;
  readonly node: () => new () => object;
  readonly table: PgTable;
  readonly columns: readonly Column[];
  readonly key: readonly KeyColumn[];
  readonly parent: readonly KeyColumn[];
  readonly sorts: ReadonlyMap<string, KeyColumn>;
  readonly filters: ReadonlyMap<string, CustomFilter<unknown, ConnectionContext>>;
  readonly scope?: LooseDefinition["scope"];
  readonly parentScope?: LooseDefinition["parentScope"];
  readonly buckets?: Buckets;
  readonly columnsFor?: ReadonlyMap<string, readonly Column[]>;
  readonly references: ReadonlyMap<string, Reference>;
  /** The named columns, which must be unique together. */
  uniqueColumns(names: readonly string[]): KeyColumn[];
}

export type LooseDefinition = ConnectionDefinition<
  PgTable,
  object,
  ConnectionContext,
  string,
  string,
  Readonly<Record<string, string | CustomFilter<unknown, ConnectionContext>>>
>;

const GRAPHQL_NAME = /^[A-Za-z]\w*$/;
const INTEGERS = ["smallint", "integer", "bigint"];

/** Throws, saying why, if the definition could not page correctly. */
export function buildModel(definition: LooseDefinition, modelOf: (connection: object) => Model): Model {
  const { name, table, buckets } = definition;
  const columns = Object.entries(getTableColumns(table)).map(([name, drizzle]): Column => ({
    name,
    drizzle,
  }));
  const { primary, unique } = constraintsOf(table);
  const isUnique = (some: readonly Column[]): boolean =>
    unique.some((names) => names.every((name) => some.some(({ drizzle }) => drizzle.name === name)));

  function refuse(why: string): never {
    throw new Error(`Connection ${name}: ${why}.`);
  }

  function column(wanted: string): Column {
    const found = columns.find(({ name }) => name === wanted);
    return found ?? refuse(`table ${getTableName(table)} has no column "${wanted}"`);
  }

  function keyColumn(wanted: string): KeyColumn {
    const found = column(wanted);
    const type =
      columnType(found.drizzle) ??
      refuse(`"${wanted}" has the type ${found.drizzle.getSQLType()}, which a cursor cannot hold`);
    const nullable = !found.drizzle.notNull && !primary.includes(found.drizzle.name);
    return { ...found, type, nullable, identifies: !nullable && isUnique([found]) };
  }

  function uniqueColumns(names: readonly string[]): KeyColumn[] {
    const found = names.map(keyColumn);
    if (isUnique(found)) return found;
    return refuse(
      `no primary key or unique constraint makes (${names.join(", ")}) unique, so rows could be skipped`,
    );
  }

  function filter(
    given: string | CustomFilter<unknown, ConnectionContext>,
  ): CustomFilter<unknown, ConnectionContext> {
    if (typeof given !== "string") return given;
    return (
      columnFilter(column(given).drizzle) ?? refuse(`"${given}" has no built-in filter; give { type, where }`)
    );
  }

  function reference(given: { to: object; by: readonly string[] }): Reference {
    const [to, by] = [modelOf(given.to), given.by.map(keyColumn)];
    if (by.length !== to.key.length) refuse(`a reference to ${to.name} needs a column for each of its key's`);
    // Values are checked as the type that they are looked up as.
    return { to, by: by.map((part, index) => ({ ...part, type: to.key[index]?.type ?? part.type })) };
  }

  const key = uniqueColumns(definition.key);
  const parent = (definition.parent ?? []).map(keyColumn);
  const ownKey = without(key, parent);

  const badName = [name, ...Object.keys({ ...definition.sorts, ...definition.filters })].find(
    (candidate) => !GRAPHQL_NAME.test(candidate),
  );
  if (badName !== undefined) refuse(`"${badName}" is not a GraphQL name`);
  const nullable = key.find((part) => part.nullable);
  if (nullable) refuse(`the key column "${nullable.name}" may be null, so it cannot tell rows apart`);
  if (ownKey.length === 0) refuse("the parent is the whole key, which leaves nothing to page by");
  if (definition.parentScope && parent.length === 0) refuse("parentScope needs a parent");
  if (buckets) {
    if (parent.length === 0 || buckets.parent.length !== parent.length) {
      refuse("buckets need a parent, and a column for each of the parent's");
    }
    if (ownKey.length > 1 || !ownKey.every(({ type }) => INTEGERS.includes(type.sql))) {
      refuse("buckets need a key that is the parent and one integer column");
    }
    if (!Number.isSafeInteger(buckets.width) || buckets.width < 1)
      refuse("the buckets' width must be 1 or more");
  }

  return {
    ...definition,
    columns,
    key,
    parent,
    sorts: mapValues(definition.sorts ?? {}, keyColumn),
    filters: mapValues(definition.filters ?? {}, filter),
    columnsFor: definition.columnsFor && mapValues(definition.columnsFor, (names) => names.map(column)),
    references: mapValues(definition.references ?? {}, reference),
    uniqueColumns,
  };
}

export function without<C extends Column>(columns: readonly C[], others: readonly Column[]): C[] {
  return columns.filter(({ name }) => !others.some((other) => other.name === name));
}

function constraintsOf(table: PgTable): { primary: string[]; unique: string[][] } {
  const { columns, primaryKeys, uniqueConstraints, indexes } = getTableConfig(table);
  const namesOf = (parts: readonly object[]): string[] =>
    parts.map((part) => ("name" in part ? String(part.name) : ""));
  const primary = namesOf(primaryKeys[0]?.columns ?? columns.filter((column) => column.primary));
  const unique = [
    primary,
    ...columns.filter((column) => column.isUnique).map((column) => [column.name]),
    ...uniqueConstraints.map((constraint) => namesOf(constraint.columns)),
    ...indexes
      .filter(({ config }) => config.unique && !config.where)
      .map(({ config }) => namesOf(config.columns)),
  ];
  return { primary, unique: unique.filter((names) => names.length > 0) };
}

function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  convert: (value: From) => To,
): Map<string, To> {
  return new Map(Object.entries(record).map(([name, value]) => [name, convert(value)]));
}
