// Which marks a connection has in the database, and their names. A name is made from what the list or the sort is, and not
// from its place in the definition, so adding, removing or reordering one leaves the others as they are.
import { createHash } from "node:crypto";
import { sql, type SQL } from "drizzle-orm";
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
}

/** An order of the rows in each group: ascending, with nulls last, and with no ties. */
export interface MarkedSort {
  readonly name: string;
  /** The definition's sorts that come to this order. Null stands for the order of the key. */
  readonly fields: readonly (string | null)[];
  readonly columns: readonly (Source & { readonly column: SortColumn })[];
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
}

/** The fewest rows from one fence to the next. The functions in sql/ work out all their other sizes from it. */
export const SPACING = 1024;

/** With what is added to it, a name must stay within PostgreSQL's 63 bytes. */
const LONGEST_NAME = 28;
const SCHEMA = /^("(?:[^"]|"")+")\./;

const layouts = new WeakMap<Model, WeakMap<Dialect, Layout>>();

export function layoutOf(model: Model, dialect: Dialect): Layout {
  const byDialect = layouts.get(model) ?? new WeakMap<Dialect, Layout>();
  const layout = byDialect.get(dialect) ?? new LayoutBuilder(model, dialect).build();
  layouts.set(model, byDialect.set(dialect, layout));
  return layout;
}

/** The name of a view or a function of the marks, as a statement must write it. */
export function qualified({ schema }: Layout, name: string): string {
  return schema ? `${schema}.${name}` : name;
}

export function labelsOf(sources: readonly Source[]): string[] {
  return sources.map(({ label }) => label);
}

/** All that a list, or one sort of it, reads from the table. */
export function sourcesOf({ per, where }: MarkedList, sort?: MarkedSort): Source[] {
  return [...per, ...(where ? [where] : []), ...(sort?.columns ?? [])];
}

export function columnsRead(sources: readonly Source[]): Record<string, string> {
  return Object.fromEntries(sources.flatMap(({ reads }) => Object.entries(reads)));
}

/** A SELECT of a list's rows that meet `conditions`, under the marks' labels. */
export function selectRows(
  { table }: Layout,
  list: MarkedList,
  sort: MarkedSort | undefined,
  conditions: readonly string[] = [],
): string {
  const columns = [...list.per, ...(sort?.columns ?? [])].map(({ sql, label }) => `${sql} as ${label}`);
  const all = [...conditions, ...(list.where ? [list.where.sql] : [])];
  return `select ${columns.join(", ")} from ${table} where ${all.join(" and ") || "true"}`;
}

class LayoutBuilder {
  readonly #table: string;
  readonly #name: string;

  constructor(
    private readonly model: Model,
    private readonly dialect: Dialect,
  ) {
    const name = snakeCase(model.name);
    const short = name.length > LONGEST_NAME ? name.slice(0, LONGEST_NAME - 8) + digest(name, 8) : name;
    this.#table = dialect.table(model.table);
    this.#name = `pagebound_${short}_v2`;
  }

  build(): Layout {
    const lists = new Map<string, MarkedList>();
    for (const wanted of this.model.marks) {
      const list = this.#list(wanted, lists);
      if (list.sorts.length > 0) lists.set(list.name, list);
    }
    return {
      name: this.#name,
      table: this.#table,
      schema: SCHEMA.exec(this.#table)?.[1],
      lists: [...lists.values()].sort((a, b) => b.per.length - a.per.length),
    };
  }

  /** A definition may ask for the same list twice, with other sorts. */
  #list(wanted: WantedMarks, earlier: ReadonlyMap<string, MarkedList>): MarkedList {
    const per = wanted.per.map((column) => ({ ...this.#source(column), column }));
    const where = wanted.where && {
      ...this.#expression("where", sql`(${wanted.where})`),
      conjuncts: conjunctsOf(this.dialect, wanted.where).map(({ text }) => text),
    };
    const name = this.#name + digest([labelsOf(per), where?.label], 6);
    // If a role sees all of a group or none, the same is true of any part of that group.
    const visibleByGroup = this.model.marks.some(
      (other) => other.visibleByGroup && !other.where && without(other.per, wanted.per).length === 0,
    );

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
    };
  }

  /** Undefined if the sort needs no marks, or can have none. */
  #sort(list: string, { per, where }: WantedMarks, field: string | null): MarkedSort | undefined {
    const { model } = this;
    const key = without(model.key, per);
    const ordered = without(columnsOf(resolveOrdering(model, key, field ? [{ field }] : [])), per);
    const inBuckets =
      model.buckets &&
      !where &&
      namesOf(per).join() === namesOf(model.parent).join() &&
      ordered[0]?.name === key[0]?.name;
    if (inBuckets || ordered.length === 0 || ordered.some(({ joined }) => joined)) return undefined;

    const columns = ordered.map((column) => ({ ...this.#source(column), column }));
    const own = without(model.sorts.get(field ?? "") ?? [], per).length;
    return {
      name: `${list}_${digest(labelsOf(columns), 6)}`,
      fields: [field],
      columns,
      indexed: Math.min(Math.max(own, 1), columns.length),
    };
  }

  #source(column: Column): Source {
    if (column.expression) return this.#expression("expression", column.expression);
    const label = `c_${snakeCase(column.name).replace(/\W/g, "").slice(0, 24)}_${digest(column.name, 4)}`;
    const quoted = this.dialect.column(column.drizzle);
    return { label, sql: quoted, reads: { [label]: quoted.slice(1, -1).replaceAll('""', '"') } };
  }

  #expression(kind: "where" | "expression", given: SQL): Source {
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
