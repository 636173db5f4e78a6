import { is, sql, SQL } from "drizzle-orm";
import { PgColumn } from "drizzle-orm/pg-core";
import { checkedOnFetch, columnType, TAGS, typeNamed, type ColumnType } from "./column-type.js";
import type {
  AnyFilter,
  Buckets,
  ExpressionDefinition,
  ListDefinition,
  LooseDefinition,
  ParentColumns,
  ReferenceDefinition,
  RelatedSort,
  SortPart,
} from "./definition.js";
import { markedLists } from "./marks.js";
import {
  namesOf,
  tablesReferredTo,
  without,
  type ChildList,
  type Column,
  type ColumnFilter,
  type KeyColumn,
  type Model,
  type ParentColumn,
  type Reference,
  type SortColumn,
} from "./model.js";
import { factsOf, type RelationFacts } from "./relation.js";

type SortDefinition = NonNullable<LooseDefinition["sorts"]>[string];

const GRAPHQL_NAME = /^[A-Za-z]\w*$/;
const INTEGERS = ["smallint", "integer", "bigint"];

/** Throws, saying why, if the definition could not page correctly. */
export function buildModel(definition: LooseDefinition, modelOf: (connection: object) => Model): Model {
  const { name, node, table, scope, parentScope, buckets, count, columnsFor } = definition;
  const names = new Names(definition, modelOf);
  const key = names.unique(definition.key);
  const parent = names.parent(definition.parent ?? []);
  const ownKey = without(key, parent);

  const badName = [name, ...Object.keys({ ...definition.sorts, ...definition.filters })].find(
    (candidate) => !GRAPHQL_NAME.test(candidate),
  );
  if (badName !== undefined) names.refuse(`"${badName}" is not a GraphQL name`);
  const nullable = key.find((part) => part.nullable);
  if (nullable) names.refuse(`the key column "${nullable.name}" may be null, so it cannot tell rows apart`);
  if (ownKey.length === 0) names.refuse("the parent is the whole key, which leaves nothing to page by");
  if (parentScope && parent.length === 0) names.refuse("parentScope needs a parent");
  const bucketFault = buckets && faultIn(buckets, parent, ownKey);
  if (bucketFault) names.refuse(bucketFault);

  return {
    ...{ name, node, table, scope, parentScope, buckets, count, key, parent },
    columns: names.columns,
    marks: markedLists(definition, parent, (why) => names.refuse(why)),
    sorts: mapValues(definition.sorts ?? {}, (sort, field) => names.sort(sort, field)),
    filters: mapValues(definition.filters ?? {}, (filter) => names.filter(filter)),
    columnsFor: columnsFor && mapValues(columnsFor, (some) => some.map((one) => names.column(one))),
    references: mapValues(definition.references ?? {}, (reference) => names.reference(reference)),
    lists: mapValues(definition.lists ?? {}, (list, field) => names.list(list, field)),
    uniqueColumns: (some) => names.unique(some),
    parentColumns: (given) => names.parent(given),
    foreignKeys: () => names.facts.foreignKeys(),
  };
}

/** Turns a definition's names into columns. */
class Names {
  readonly facts: RelationFacts;
  readonly columns: readonly Column[];

  constructor(
    private readonly definition: LooseDefinition,
    private readonly modelOf: (connection: object) => Model,
  ) {
    const { table, key } = definition;
    if (typeof table !== "object" || !table) this.refuse("table must be a Drizzle table or view");
    if (!(key instanceof Array)) this.refuse('key must be a list of columns, such as ["id"]');
    this.facts = factsOf(table, key);
    this.columns = this.facts.fields.map(([name, drizzle]) => ({
      name,
      drizzle,
      type: is(drizzle, PgColumn) ? columnType(drizzle) : undefined,
    }));
  }

  refuse(why: string): never {
    throw new Error(`Connection ${this.definition.name}: ${why}.`);
  }

  column(wanted: string): Column {
    const found = this.columns.find(({ name }) => name === wanted);
    return found ?? this.refuse(`${this.facts.label} has no column "${wanted}"`);
  }

  unique(names: readonly string[]): KeyColumn[] {
    const found = names.map((name) => this.#ordered(name));
    if (this.#isUnique(names)) return found;
    return this.refuse(
      `no primary key or unique constraint makes (${names.join(", ")}) unique, so rows could be skipped`,
    );
  }

  parent(given: ParentColumns): ParentColumn[] {
    const pairs = given instanceof Array ? given.map((name) => [name, name] as const) : Object.entries(given);
    return pairs.map(([name, refersTo]) => ({ ...this.#ordered(name), refersTo }));
  }

  sort(given: SortDefinition, field: string): SortColumn[] {
    const parts = [given].flat().map((part, index) => this.#sortPart(part, field, index));
    if (parts.length === 0) this.refuse(`sorts.${field} is an empty list. Give it a column`);
    const again = parts.find(({ name }, index) => namesOf(parts).indexOf(name) < index);
    if (again) this.refuse(`sorts.${field} names "${again.name}" twice. Leave out the second`);
    return parts;
  }

  #sortPart(given: SortPart<string>, field: string, index: number): SortColumn {
    // It is part of a cursor's fingerprint. The dot keeps it apart from the table's own columns.
    const name = index === 0 ? `.${field}` : `.${field}:${index}`;
    if (typeof given === "string") return this.#ordered(given);
    if (is(given, SQL)) return this.#computed({ expression: given, type: "text" }, field, name);
    if ("expression" in Object(given)) return this.#computed(given as ExpressionDefinition, field, name);
    if ("to" in Object(given)) return this.#related(given as RelatedSort<string>, name);
    return this.refuse(
      `sorts.${field} must be a column's name, an sql expression, { expression, type }, { to, by, column }, or a list of those`,
    );
  }

  #computed(
    { expression: given, type: declared }: ExpressionDefinition,
    field: string,
    name: string,
  ): SortColumn {
    if (!is(given, SQL)) this.refuse(`sorts.${field}.expression must be made with Drizzle's sql`);
    const type =
      typeNamed(String(declared)) ??
      this.refuse(`sorts.${field}.type must be a type that a cursor can hold, such as "integer"`);
    const onMismatch = (actual: string): never =>
      this.refuse(
        `sorts.${field} gives ${actual}, not ${declared}. ` +
          (typeNamed(actual) ? `Write it as { expression, type: "${actual}" }` : `Cast it to ${declared}`),
      );
    // An index on an expression serves only the same constants, so they cannot be parameters.
    const expression = sql`(${given})`.inlineParams();
    return {
      name,
      drizzle: expression.as(name),
      expression,
      type: checkedOnFetch(type, onMismatch),
      nullable: true,
      identifies: false,
    };
  }

  #related(given: RelatedSort<string>, name: string): SortColumn {
    const joined = this.reference(given);
    const { to, by } = joined;
    const [column] = to.parentColumns([given.column]) as [ParentColumn];
    // A row that is out of scope, or not there, sorts as null.
    const alwaysThere =
      !to.scope &&
      !to.parentScope &&
      by.every(({ nullable }) => !nullable) &&
      tablesReferredTo(this.facts.foreignKeys(), by).includes(to.table);
    return {
      ...column,
      name,
      joined,
      nullable: column.nullable || !alwaysThere,
      identifies: false,
    };
  }

  filter(given: string | AnyFilter): ColumnFilter | AnyFilter {
    if (typeof given !== "string") {
      return typeof given.where === "function"
        ? given
        : this.refuse("a filter is a column's name, or has a where");
    }
    const { type: own } = this.column(given);
    const type = this.#declared(given).getSQLType() === "text[]" ? TAGS : own;
    if (!type?.filter) this.refuse(`"${given}" has no built-in filter; give { type, where }`);
    return { column: this.#typed(given, type), kind: type.filter };
  }

  reference(given: ReferenceDefinition<string>): Reference {
    const [to, by] = [this.modelOf(given.to), given.by.map((name) => this.#ordered(name))];
    if (by.length !== to.key.length)
      this.refuse(`a reference to ${to.name} needs a column for each of its key's`);
    // Values are checked as the type that they are looked up as.
    return { to, by: by.map((part, index) => ({ ...part, type: to.key[index]?.type ?? part.type })) };
  }

  list(given: ListDefinition, field: string): () => ChildList {
    const { to, by } = given ?? {};
    if (typeof to !== "function") this.refuse(`lists.${field} must be { to: () => otherConnection }`);
    return () => {
      const other: unknown = to();
      if (typeof other !== "object" || !other) this.refuse(`lists.${field}.to must return a connection`);
      const model = this.modelOf(other);
      const parent = by ? model.parentColumns(by) : model.parent;
      if (parent.length === 0) this.refuse(`lists.${field} needs \`by\`, as ${model.name} has no parent`);
      for (const { refersTo } of parent) this.column(refersTo);
      return { model, parent };
    };
  }

  #ordered(name: string): KeyColumn {
    const declared = this.#declared(name).getSQLType();
    const { type } = this.column(name);
    return this.#typed(
      name,
      type ?? this.refuse(`"${name}" has the type ${declared}, which a cursor cannot hold`),
    );
  }

  #typed(name: string, type: ColumnType): KeyColumn {
    const nullable = !this.facts.notNull.includes(name);
    return {
      name,
      drizzle: this.#declared(name),
      type,
      nullable,
      identifies: !nullable && this.#isUnique([name]),
    };
  }

  #declared(name: string): PgColumn {
    const { drizzle } = this.column(name);
    if (is(drizzle, PgColumn)) return drizzle;
    return this.refuse(
      `the type of "${name}" is unknown. Give pgView the view's columns as its second argument`,
    );
  }

  #isUnique(names: readonly string[]): boolean {
    return this.facts.unique.some((together) => together.every((name) => names.includes(name)));
  }
}

function faultIn(
  buckets: Buckets,
  parent: readonly Column[],
  ownKey: readonly KeyColumn[],
): string | undefined {
  if (parent.length === 0 || buckets.parent.length !== parent.length)
    return "buckets need a parent, and a column for each of the parent's";
  if (ownKey.length > 1 || !ownKey.every(({ type }) => INTEGERS.includes(type.sql)))
    return "buckets need a key that is the parent and one integer column";
  if (!Number.isSafeInteger(buckets.width) || buckets.width < 1)
    return "the buckets' width must be 1 or more";
  return undefined;
}

function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  convert: (value: From, name: string) => To,
): Map<string, To> {
  return new Map(Object.entries(record).map(([name, value]) => [name, convert(value, name)]));
}
