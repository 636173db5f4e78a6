import { getTableUniqueName, is, sql, SQL, Table } from "drizzle-orm";
import { PgColumn } from "drizzle-orm/pg-core";
import { checkedOnFetch, typeNamed } from "./column-type.js";
import { Columns, type Fail } from "./columns.js";
import type {
  AnyFilter,
  Buckets,
  ExpressionDefinition,
  ListDefinition,
  LooseDefinition,
  ReferenceDefinition,
  RelatedSort,
  SortPart,
  ThroughDefinition,
} from "./definition.js";
import { textOfChunk, undirected } from "./drizzle-internals.js";
import { wantedMarks } from "./marks.js";
import {
  MAX_PAGE_SIZE,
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
import { isRelation } from "./relation.js";

/** Undefined for anything but a connection. */
type ModelOf = (connection: unknown) => Model | undefined;

const GRAPHQL_NAME = /^[A-Za-z]\w*$/;
const INTEGERS = ["smallint", "integer", "bigint"];
const FUNCTIONS = ["node", "keyOfId", "scope", "parentScope", "count", "onScan"] as const;

/** Throws, naming the property and how to mend it, if the definition could not page correctly. */
export function buildModel(definition: LooseDefinition, modelOf: ModelOf): Model {
  const { name, node, table, scope, parentScope, buckets, count, columnsFor } = definition;
  const { defaultOrder = [], maxPageSize = MAX_PAGE_SIZE } = definition;
  const fail: Fail = (why) => {
    throw new Error(`Connection ${name}: ${why}.`);
  };
  const checkName = (given: unknown, property: string): void => {
    if (typeof given !== "string" || !GRAPHQL_NAME.test(given))
      fail(
        `"${String(given)}" is not a GraphQL name. In ${property}, use a letter and then letters, digits or _`,
      );
  };
  /** Builds each entry of a property such as `sorts`. */
  function each<From, To>(
    property: string,
    entries: Readonly<Record<string, From>> | undefined,
    build: (entry: From, path: string, field: string) => To,
  ): Map<string, To> {
    if (typeof (entries ?? {}) !== "object" || (entries instanceof Array && entries.length > 0))
      fail(`${property} must be an object with a property for each name, as in { name: … }`);
    return new Map(
      Object.entries(entries ?? {}).map(([field, entry]) => {
        if (["sorts", "filters", "sums"].includes(property)) checkName(field, property);
        return [field, build(entry, `${property}.${field}`, field)];
      }),
    );
  }

  checkName(name, "name");
  if (!isRelation(table)) fail("table must be a Drizzle table or view. For a subquery, make a view of it");
  if (!(definition.key instanceof Array)) fail('key must be a list of columns, such as ["id"]');
  for (const property of FUNCTIONS)
    if (definition[property] && typeof definition[property] !== "function")
      fail(`${property} must be a function. Write it as () => …`);
  if (!Number.isSafeInteger(maxPageSize) || maxPageSize < 1)
    fail("maxPageSize must be a whole number, 1 or more");

  const columns = new Columns(table, definition.key, fail);
  const key = columns.unique(definition.key, "key");
  const parent = columns.referring(definition.parent ?? [], "parent");
  const ownKey = without(key, parent);
  const nullable = key.find((part) => part.nullable);
  if (nullable)
    fail(
      `the key column "${nullable.name}" may be null, so it cannot tell rows apart. Declare it notNull(), or choose another key`,
    );
  if (ownKey.length === 0)
    fail(
      "the parent is the whole key, which leaves nothing to page by. Leave parent out, and read the row with find",
    );
  if (parentScope && parent.length === 0) fail("parentScope needs a parent. Add parent, or use scope");
  if (buckets) checkBuckets(buckets, parent, ownKey, fail);

  const parts = new Parts(columns, modelOf);
  const through = each("through", definition.through, (given, path, field) =>
    parts.through(given, path, field),
  );
  return {
    ...{ name, node, table, scope, parentScope, buckets, count, key, parent, defaultOrder, maxPageSize },
    columns: columns.all,
    intervals: definition.intervals ?? true,
    marks: wantedMarks(withFixedSorts(definition), parent, columns),
    onScan: definition.onScan,
    keyOfId: definition.keyOfId,
    sums: each("sums", definition.sums, (given, path) => parts.sum(given, path)),
    sorts: each("sorts", definition.sorts, (given, path, field) =>
      parts.sort(given, path, field, definition.formerSorts?.[field]),
    ),
    filters: each("filters", definition.filters, (given, path) => parts.filter(given, path)),
    columnsFor:
      columnsFor &&
      each("columnsFor", columnsFor, (names, path) =>
        columns.listed(names, path).map((one) => columns.named(one, path)),
      ),
    references: each("references", definition.references, (given, path) => parts.reference(given, path)),
    lists: each("lists", definition.lists, (given, path) => parts.list(given, path)),
    uniqueColumns: (names) => columns.unique(names, "find"),
    through,
    reference: (given, property) => parts.reference(given, property),
    parentColumns({ by, through: link }) {
      if (link === undefined) return by ? columns.referring(by, "by") : parent;
      if (by) fail("by and through do not combine. Give one of them");
      return through.get(link) ?? fail(`there is no through.${link}. Add it to the definition`);
    },
    foreignKeys: () => columns.facts.foreignKeys(),
  };
}

/** An order that each request makes for itself can have no marks. */
function withFixedSorts(definition: LooseDefinition): LooseDefinition {
  const isFixed = (part: unknown): boolean =>
    typeof (part as ExpressionDefinition | null)?.expression !== "function";
  const sorts = Object.entries(definition.sorts ?? {}).filter(([, parts]) => [parts].flat().every(isFixed));
  return { ...definition, sorts: Object.fromEntries(sorts) };
}

/** Builds the entries of `sorts`, `filters` and the like. `path` says where an entry stands, as "sorts.NAME" does. */
class Parts {
  readonly #fail: Fail;

  constructor(
    private readonly columns: Columns,
    private readonly modelOf: ModelOf,
  ) {
    this.#fail = columns.fail;
  }

  sort(
    given: SortPart<string> | readonly SortPart<string>[],
    path: string,
    field: string,
    former?: string,
  ): SortColumn[] {
    const parts = [given].flat().map((part, index): SortColumn => {
      // An expression's name is part of a cursor's fingerprint. The dot keeps it apart from the table's own columns.
      const column = this.#part(part, path, index === 0 ? `.${field}` : `.${field}:${index}`);
      return former && typeof part === "string" ? { ...column, formerName: `.${former}` } : column;
    });
    if (parts.length === 0) this.#fail(`${path} is an empty list. Give it a column`);
    const again = parts.find(({ name }, index) => namesOf(parts).indexOf(name) < index);
    if (again) this.#fail(`${path} names "${again.name}" twice. Leave out the second`);
    return parts;
  }

  #part(part: unknown, path: string, name: string): SortColumn {
    if (typeof part === "string") return this.columns.ordered(part, path);
    if (is(part, PgColumn)) {
      const own =
        this.columns.all.find(({ drizzle }) => drizzle === part) ??
        this.#fail(`${path} is a column of another table. Give { to, by, column }`);
      return this.columns.ordered(own.name, path);
    }
    if (is(part, SQL)) {
      const { inner, descending } = undirected(part);
      const column =
        inner === part
          ? this.#computed({ expression: part, type: "text" }, path, name)
          : this.#part(inner, path, name);
      return { ...column, descending };
    }
    const given = Object(part) as Partial<ExpressionDefinition & RelatedSort<string>> & {
      descending?: boolean;
    };
    const descending = given.descending === true;
    if ("to" in given) return { ...this.#related(given as RelatedSort<string>, path, name), descending };
    if (!("expression" in given))
      this.#fail(
        `${path} must be a column's name, an sql expression, { expression, type }, { to, by, column }, or a list of those`,
      );
    const within = is(given.expression, SQL)
      ? undirected(given.expression)
      : { inner: given.expression, descending: false };
    const expression = is(within.inner, PgColumn) ? sql`${within.inner}` : within.inner;
    const column = this.#computed({ ...given, expression } as ExpressionDefinition, path, name);
    return { ...column, descending: descending || within.descending };
  }

  #computed(
    { expression: given, type: declared }: ExpressionDefinition,
    path: string,
    name: string,
  ): SortColumn {
    if (!is(given, SQL) && typeof given !== "function")
      this.#fail(`${path}.expression must be made with Drizzle's sql`);
    const type =
      (typeof declared === "string" ? typeNamed(declared) : undefined) ??
      this.#fail(`${path}.type must be a type that PostgreSQL can compare, such as "integer"`);
    const onMismatch = (actual: string): never =>
      this.#fail(
        `${path} gives ${actual}, not ${declared}. ` +
          (typeNamed(actual) ? `Write it as { expression, type: "${actual}" }` : `Cast it to ${declared}`),
      );
    const column = { name, type: checkedOnFetch(type, onMismatch), nullable: true, identifies: false };
    if (typeof given === "function") return { ...column, drizzle: sql``.as(name), fromRequest: given };
    if (/\b(asc|desc|nulls (first|last))\s*$/i.test(textOfChunk(given.queryChunks.at(-1)) ?? ""))
      this.#fail(
        `${path} ends in a direction. Wrap it in desc(), and leave nulls to the request or defaultOrder`,
      );
    // An index on an expression serves only the same constants, so they cannot be parameters.
    const expression = sql`(${given})`.inlineParams();
    return { ...column, drizzle: expression.as(name), expression };
  }

  #related(given: RelatedSort<string>, path: string, name: string): SortColumn {
    const joined = this.reference(given, path);
    const { to, by } = joined;
    const column = new Columns(to.table, namesOf(to.key), this.#fail).ordered(given.column, `${path}.column`);
    // A row that is out of scope, or not there, sorts as null.
    const alwaysThere =
      !to.scope &&
      !to.parentScope &&
      by.every(({ nullable }) => !nullable) &&
      tablesReferredTo(this.columns.facts.foreignKeys(), by).includes(to.table);
    return { ...column, name, joined, nullable: column.nullable || !alwaysThere, identifies: false };
  }

  filter(given: string | AnyFilter, path: string): ColumnFilter | AnyFilter {
    if (typeof given === "string") {
      const column = this.columns.ordered(given, path);
      return { column, kind: column.type.filter };
    }
    if (typeof (given as AnyFilter | null)?.where === "function") return given;
    return this.#fail(`${path} must be a column's name, or { type, where }`);
  }

  sum(given: string | SQL, path: string): SQL {
    if (is(given, SQL)) return sql`coalesce((${given})::numeric, 0)`.inlineParams();
    const { drizzle, type } = this.columns.named(given, path);
    if (type?.filter && !["Int", "Decimal", "Float"].includes(type.filter))
      this.#fail(
        `"${given}" holds no numbers. In ${path}, name a column that does, or give an sql expression`,
      );
    return sql`coalesce(${drizzle}::numeric, 0)`;
  }

  reference(given: ReferenceDefinition<string>, path: string): Reference {
    const to =
      this.modelOf(given?.to) ??
      this.#fail(`${path}.to must be a result of defineConnection. Define that connection first`);
    const by = this.columns
      .listed(given.by, `${path}.by`)
      .map((name) => this.columns.ordered(name, `${path}.by`));
    if (by.length !== to.key.length)
      this.#fail(
        `a reference to ${to.name} needs a column for each of its key's. In ${path}.by, name those that hold (${namesOf(to.key).join(", ")})`,
      );
    // Values are checked as the type that they are looked up as.
    return { to, by: by.map((part, index) => ({ ...part, type: to.key[index]?.type ?? part.type })) };
  }

  list(given: ListDefinition, path: string): () => ChildList {
    if (typeof given?.to !== "function") this.#fail(`${path} must be { to: () => otherConnection }`);
    return () => {
      const model = this.modelOf(given.to()) ?? this.#fail(`${path}.to must return a connection`);
      const parent = model.parentColumns(given);
      if (parent.length === 0)
        this.#fail(`${path} needs \`by\` or \`through\`, as ${model.name} has no parent`);
      for (const { refersTo } of parent) this.columns.named(refersTo, path);
      return { model, parent };
    };
  }

  /** The join table's columns that refer to the parent. Each also tells how that table leads to the nodes. */
  through(given: ThroughDefinition, path: string, field: string): ParentColumn[] {
    const table = given?.table;
    if (!isRelation(table))
      return this.#fail(`${path}.table must be a Drizzle table or view: the one that has the pairs`);
    if (
      this.columns.all.some(
        ({ drizzle }) =>
          is(table, Table) &&
          is(drizzle, PgColumn) &&
          getTableUniqueName(drizzle.table) === getTableUniqueName(table),
      )
    )
      this.#fail(`${path}.table is the connection's own table. Give an alias() of it`);
    const pairs = new Columns(table, [], this.#fail);
    const [parent = [], toNode = []] = (["parent", "node"] as const).map((side) => {
      const found = pairs.referring(given[side], `${path}.${side}`);
      return found.length > 0
        ? found
        : this.#fail(`${path}.${side} is empty. Name a column of ${pairs.facts.label}`);
    });
    const through = {
      table,
      node: toNode.map((theirs) => ({ theirs, own: this.columns.ordered(theirs.refersTo, `${path}.node`) })),
      unique: pairs.areUnique(namesOf([...parent, ...toNode])),
    };
    // The names go into cursors, and must not be taken for those of the node's own columns.
    return parent.map((column) => ({ ...column, name: `.${field}.${column.name}`, through }));
  }
}

function checkBuckets(
  buckets: Buckets,
  parent: readonly Column[],
  ownKey: readonly KeyColumn[],
  fail: Fail,
): void {
  if (parent.length === 0 || buckets.parent?.length !== parent.length)
    fail(
      "buckets need a parent, and a column for each of the parent's. Give parent and buckets.parent in the same order",
    );
  if (ownKey.length > 1 || !ownKey.every(({ type }) => INTEGERS.includes(type.sql)))
    fail("buckets need a key that is the parent and one integer column. For another key, use marks");
  if (!Number.isSafeInteger(buckets.width) || buckets.width < 1) fail("the buckets' width must be 1 or more");
}
