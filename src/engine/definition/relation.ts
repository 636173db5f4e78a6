import { getTableColumns, getTableName, getViewName, getViewSelectedFields, is, sql, SQL } from "drizzle-orm";
import { getTableConfig, PgColumn, PgMaterializedView, PgTable, PgView } from "drizzle-orm/pg-core";
import type { Relation } from "./definition.js";
import { aliasedSource, type Field } from "./drizzle-internals.js";

/** What a Drizzle table or view declares. Constraints name columns by their properties. */
export interface RelationFacts {
  readonly label: string;
  readonly fields: readonly (readonly [property: string, field: Field])[];
  readonly notNull: readonly string[];
  readonly unique: readonly (readonly string[])[];
  foreignKeys(): ForeignKey[];
}

export interface ForeignKey {
  readonly columns: readonly string[];
  readonly table: PgTable;
}

export function isRelation(given: unknown): given is Relation {
  return is(given, PgTable) || is(given, PgView) || is(given, PgMaterializedView);
}

/** As it stands after FROM, where Drizzle would write an alias without its table. */
export function sourceOf(relation: Relation): SQL {
  const original = aliasedSource(relation);
  return original ? sql`${original} ${relation}` : sql`${relation}`;
}

export function factsOf(relation: Relation, key: readonly string[]): RelationFacts {
  if (is(relation, PgTable)) return tableFacts(relation);
  const fields = Object.entries(getViewSelectedFields(relation) as Record<string, unknown>).filter(
    (entry): entry is [string, Field] => is(entry[1], PgColumn) || is(entry[1], SQL.Aliased),
  );
  // A join may repeat or null what its tables declare unique or not null, so only the key is taken on trust.
  const unique = key.length > 0 ? [key] : [];
  return { label: `view ${getViewName(relation)}`, fields, notNull: key, unique, foreignKeys: () => [] };
}

function tableFacts(table: PgTable): RelationFacts {
  const fields = Object.entries(getTableColumns(table));
  const { primaryKeys, uniqueConstraints, indexes, foreignKeys } = getTableConfig(table);
  const having = (test: (column: PgColumn) => boolean): string[] =>
    fields.filter(([, column]) => test(column)).map(([property]) => property);
  // An index on an expression has a part that is no property.
  const propertiesOf = (parts: readonly object[]): string[] =>
    parts.map((part) => having(({ name }) => "name" in part && part.name === name)[0] ?? "");

  const primary = primaryKeys[0] ? propertiesOf(primaryKeys[0].columns) : having((column) => column.primary);
  const unique = [
    primary,
    ...having((column) => column.isUnique).map((property) => [property]),
    ...uniqueConstraints.map(({ columns }) => propertiesOf(columns)),
    ...indexes
      .filter(({ config }) => config.unique && !config.where)
      .map(({ config }) => propertiesOf(config.columns)),
  ];
  return {
    label: `table ${getTableName(table)}`,
    fields,
    notNull: [...primary, ...having((column) => column.notNull)],
    unique: unique.filter((properties) => properties.length > 0),
    // Asked late, as a foreign key may name a table that is not declared yet.
    foreignKeys: () =>
      foreignKeys.map((foreignKey) => {
        const { columns, foreignTable } = foreignKey.reference();
        return { columns: propertiesOf(columns), table: foreignTable };
      }),
  };
}
