// Which marks a connection has in the database, and their names. A name is made from what the list or the sort is, and not
// from its place in the definition, so adding, removing or reordering one leaves the others as they are.
import { createHash } from "node:crypto";
import { sql, type SQL } from "drizzle-orm";
import { entryOf, memoized } from "../../definition/cache.js";
import { operatorOf } from "../../definition/column-type.js";
import {
  namesOf,
  without,
  type Column,
  type KeyColumn,
  type Model,
  type SortColumn,
  type WantedMarks,
} from "../../definition/model.js";
import { columnsOf, resolveOrdering } from "../../request/ordering.js";
import { rangesFrom } from "../../sql/seek.js";
import type { Dialect } from "../../sql/statement.js";
import { conjunctsOf } from "./conjuncts.js";

/** A column or an expression of the table. Marks know it by a label, which stays the same when a column is renamed. */
export interface Source {
  readonly label: string;
  /** Without the table's name. */
  readonly sql: string;
  /** The name in the database of each column that it reads, by that column's label. */
  readonly reads: Readonly<Record<string, string>>;
}

/** The rows that meet `where`, in groups that are equal in the columns `per`. With no such columns there is one group. */
export interface MarkedList {
  readonly name: string;
  readonly per: readonly (Source & { readonly column: KeyColumn })[];
  readonly where?: Source & { readonly conjuncts: readonly string[] };
  readonly visibleByGroup: boolean;
  readonly sorts: readonly MarkedSort[];
  /** All of the definition's sums, or none. */
  readonly sums: readonly Source[];
}

export interface SortedSource extends Source {
  readonly column: SortColumn;
  readonly descending: boolean;
  /** Whether it may be null in the database, whatever the Drizzle table says. A key is taken on trust. */
  readonly mayBeNull: boolean;
}

/** An order of the rows in each group, with no ties. Null is the largest value, and the first column ascends. */
export interface MarkedSort {
  readonly name: string;
  /** The definition's sorts that come to this order. Null stands for the order of the key. */
  readonly fields: readonly (string | null)[];
  readonly columns: readonly SortedSource[];
  /** How many of the columns an index must have. The others only break ties. */
  readonly indexed: number;
}

export interface Layout {
  /** Starts the name of everything that is made for the connection. */
  readonly name: string;
  /** With its schema, if the definition gives one. */
  readonly table: string;
  /** That schema, quoted. */
  readonly schema?: string;
  /** Those with the most columns in `per` first. */
  readonly lists: readonly MarkedList[];
  /** The rows in a new span. All other sizes are worked out from it. */
  readonly spacing: number;
}

export const SPACING = 1024;

/** With what is added to it, a name must stay within PostgreSQL's 63 bytes. */
const LONGEST_NAME = 28;
const SCHEMA = /^("(?:[^"]|"")+")\./;

const layouts = memoized<Model, WeakMap<Dialect, Layout>>(() => new WeakMap());

export function layoutOf(model: Model, dialect: Dialect): Layout {
  return entryOf(layouts(model), dialect, () => new LayoutBuilder(model, dialect).build());
}

/** One of the marks' views or functions, as a statement must write it. */
export function qualified({ schema, name }: Layout, suffix: string): string {
  return `${schema ? `${schema}.` : ""}${name}_${suffix}`;
}

export function sortsOf({ lists }: Layout): (readonly [MarkedList, MarkedSort])[] {
  return lists.flatMap((list) => list.sorts.map((sort) => [list, sort] as const));
}

/** As literals, for IN or ARRAY. */
export function sortNames({ sorts }: Pick<MarkedList, "sorts">): string {
  return sorts.map(({ name }) => `'${name}'`).join(", ");
}

/** Each once. */
export function labelsOf(sources: readonly Source[]): string[] {
  return [...new Set(sources.map(({ label }) => label))];
}

/** The labels of all that says which group a row is in. */
export function groupLabels({ lists }: Layout): string[] {
  return labelsOf(lists.flatMap(({ per }) => per));
}

/** The labels of all that says where a row stands. */
export function placeLabels(layout: Layout): string[] {
  return labelsOf(sortsOf(layout).flatMap(([{ per }, { columns }]) => [...per, ...columns]));
}

export function sumLabels({ lists }: Layout): string[] {
  return labelsOf(lists.flatMap(({ sums }) => sums));
}

/** All that a list, in some of its sorts, reads from the table. */
export function sourcesOf({ per, where, sums }: MarkedList, sorts: readonly MarkedSort[]): Source[] {
  return [...per, ...(where ? [where] : []), ...sorts.flatMap(({ columns }) => columns), ...sums];
}

export function columnsRead(sources: readonly Source[]): Record<string, string> {
  return Object.fromEntries(sources.flatMap(({ reads }) => Object.entries(reads)));
}

/** A SELECT of a list's rows that meet `conditions`: their group and `sources`, under their labels. */
export function selectRows(
  { table }: Layout,
  { per, where }: MarkedList,
  sources: readonly Source[],
  conditions: readonly string[] = [],
): string {
  const all = [...conditions, ...(where ? [where.sql] : [])];
  return `select ${labelled([...per, ...sources])} from ${table} where ${all.join(" and ") || "true"}`;
}

/** For a SELECT: each once, under its label. */
export function labelled(sources: readonly Source[]): string {
  return [...new Set(sources.map(({ sql, label }) => `${sql} as ${label}`))].join(", ");
}

export function commaBefore(items: readonly string[]): string {
  return items.map((item) => `, ${item}`).join("");
}

/** The columns in runs that go the same way, as a comparison of rows has only one direction. */
export function runsOf(columns: readonly SortedSource[]): SortedSource[][] {
  const starts = columns.flatMap((one, index) =>
    one.descending === columns[index - 1]?.descending ? [] : [index],
  );
  return starts.map((start, run) => columns.slice(start, starts[run + 1]));
}

/** What follows ORDER BY. */
export function orderOf(columns: readonly SortedSource[]): string {
  return columns.map(({ label, descending }) => label + (descending ? " desc" : "")).join(", ");
}

/**
 * Conditions for the rows from the start of `span` onward, each of which one seek in an index can find. They are in
 * order, and those that are for a fence with other nulls hold for no row.
 */
export function rangesFromFence(
  columns: readonly SortedSource[],
  span: string,
  isNullable: (column: SortedSource) => boolean,
): string[] {
  const ordering = columns.map((one) => ({
    column: { ...one.column, name: one.label, nullable: isNullable(one) },
    descending: one.descending,
    nullsFirst: one.descending,
  }));
  const fences = eachWayOfNulls(columns, isNullable).flatMap((nulls) => {
    const expressions = columns.map((one) => (nulls.includes(one) ? null : `${span}.${one.label}`));
    const isSuch = nulls.map(({ label }) => `${span}.${label} is null`);
    const hasValues = columns.filter((one) => isNullable(one) && !nulls.includes(one));
    isSuch.push(...hasValues.map(({ label }) => `${span}.${label} is not null`));
    return rangesFrom(ordering, { expressions, inclusive: true }, ({ name }) => name).map(({ conditions }) =>
      [`${span}.fenced`, ...isSuch, ...conditions].join(" and "),
    );
  });
  return [`not ${span}.fenced`, ...fences];
}

/** Conditions for the rows in the group of `span`, of which one holds for them all. An index cannot seek to an OR. */
export function groupMatches({ per, where }: MarkedList, span: string): string[] {
  return eachWayOfNulls(per, ({ column }) => column.nullable).map((nulls) => {
    const same = per.map((one) =>
      nulls.includes(one)
        ? `${one.label} is null and ${span}.${one.label} is null`
        : `${one.label} ${operatorOf(one.column.type, "=")} ${span}.${one.label}`,
    );
    return [...same, ...(where ? [where.label] : [])].join(" and ") || "true";
  });
}

/** Each choice of the columns that are null. */
function eachWayOfNulls<C>(columns: readonly C[], isNullable: (column: C) => boolean): C[][] {
  return columns
    .filter(isNullable)
    .reduce<C[][]>((ways, column) => ways.flatMap((way) => [way, [...way, column]]), [[]]);
}

class LayoutBuilder {
  readonly #table: string;

  constructor(
    private readonly model: Model,
    private readonly dialect: Dialect,
  ) {
    this.#table = dialect.table(model.table);
  }

  build(): Layout {
    const lists = new Map<string, MarkedList>();
    for (const wanted of this.model.marks) {
      const list = this.#list(wanted, lists);
      if (list.sorts.length > 0) lists.set(list.name, list);
    }
    const name = snakeCase(this.model.name);
    const short = name.length > LONGEST_NAME ? name.slice(0, LONGEST_NAME - 8) + digest(name, 8) : name;
    return {
      name: `pagebound_${short}_v3`,
      table: this.#table,
      schema: SCHEMA.exec(this.#table)?.[1],
      lists: [...lists.values()].sort((a, b) => b.per.length - a.per.length),
      // Adding up a part of a span reads the table, and not just an index.
      spacing: [...lists.values()].some(({ sums }) => sums.length > 0) ? SPACING / 2 : SPACING,
    };
  }

  /** A definition may ask for the same list twice, with other sorts. */
  #list(wanted: WantedMarks, earlier: ReadonlyMap<string, MarkedList>): MarkedList {
    const per = wanted.per.map((column) => ({ ...this.#source(column), column }));
    const where = wanted.where && {
      ...this.#expression("where", sql`(${wanted.where})`),
      conjuncts: conjunctsOf(this.dialect, wanted.where).map(({ text }) => text),
    };
    const name = digest([labelsOf(per), where?.label], 6);
    // If a role sees all of a group or none, the same is true of any part of that group.
    const visibleByGroup = this.model.marks.some(
      (other) => other.visibleByGroup && !other.where && without(other.per, wanted.per).length === 0,
    );
    const hasSums = wanted.sums || earlier.get(name)?.sums.length;
    const sums = hasSums ? [...this.model.sums.values()].map((sum) => this.#expression("sum", sum)) : [];

    const sorts = new Map(earlier.get(name)?.sorts.map((sort) => [sort.name, sort]));
    for (const field of wanted.sorts) {
      const sort = this.#sort(name, wanted, field);
      if (!sort) continue;
      const fields = [...new Set([...(sorts.get(sort.name)?.fields ?? []), field])];
      sorts.set(sort.name, { ...sort, fields: fields.length > 1 ? fields.filter(Boolean) : fields });
    }
    return {
      name,
      per,
      where,
      visibleByGroup: visibleByGroup || wanted.visibleByGroup,
      sorts: [...sorts.values()],
      sums,
    };
  }

  /** Undefined if the sort needs no marks, or can have none. */
  #sort(list: string, { per, where }: WantedMarks, field: string | null): MarkedSort | undefined {
    const { model } = this;
    const key = without(model.key, per);
    const terms = resolveOrdering(model, key, field ? [{ field }] : []).filter(
      ({ column }) => !namesOf(per).includes(column.name),
    );
    const inBuckets =
      model.buckets &&
      !where &&
      namesOf(per).join() === namesOf(model.parent).join() &&
      terms[0]?.column.name === key[0]?.name;
    const isUnfit = [...per, ...columnsOf(terms)].some(
      ({ joined, fromRequest, type }) => joined ?? fromRequest ?? type.sql.endsWith("[]"),
    );
    if (inBuckets || isUnfit || terms.length === 0) return undefined;

    const columns = terms.map(({ column, descending }) => ({
      ...this.#source(column),
      column,
      descending: descending !== terms[0]?.descending,
      mayBeNull: !namesOf(key).includes(column.name),
    }));
    const own = (model.sorts.get(field ?? "") ?? []).filter(({ name }) => !namesOf(per).includes(name));
    return {
      name: digest([list, orderOf(columns)], 8),
      fields: [field],
      columns,
      indexed: Math.min(Math.max(own.length, 1), columns.length),
    };
  }

  #source(column: Column): Source {
    if (column.expression) return this.#expression("expression", column.expression);
    const label = `${snakeCase(column.name)
      .replace(/\W|^\d+/g, "")
      .slice(0, 24)}_${digest(column.name, 4)}`;
    const quoted = this.dialect.column(column.drizzle);
    return { label, sql: quoted, reads: { [label]: quoted.slice(1, -1).replaceAll('""', '"') } };
  }

  #expression(kind: "where" | "expression" | "sum", given: SQL): Source {
    const { text } = this.dialect.render(sql`${given}`.inlineParams(), 0);
    const bare = text.replaceAll(`${this.#table}.`, "");
    // SQL that is written by hand may name a column without quotes.
    const words: readonly string[] = bare.toLowerCase().match(/\w+/g) ?? [];
    const read = this.model.columns
      .map((column) => this.#source(column))
      .filter(({ sql }) => bare.includes(sql) || words.includes(sql.slice(1, -1)));
    return { label: `${kind}_${digest(bare, 8)}`, sql: bare, reads: columnsRead(read) };
  }
}

function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z])(?=[A-Z])/g, "_").toLowerCase();
}

function digest(value: string | readonly unknown[], length: number): string {
  const text = typeof value === "string" ? value : JSON.stringify(value);
  return createHash("sha256").update(text).digest("hex").slice(0, length);
}
