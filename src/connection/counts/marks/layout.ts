import { createHash } from "node:crypto";
import { literal } from "../../sql/statement.js";

/** A list that marks count. Names are quoted. */
export interface MarkedList {
  /** Starts the names of its tables, functions and triggers. It needs no quoting. */
  readonly name: string;
  readonly schema?: string;
  /** With its schema, if it has one. */
  readonly table: string;
  /** Empty for a list of the whole table. */
  readonly parent: readonly string[];
  /** A condition on the row's own columns. */
  readonly where?: string;
  /** Ascending and total. Only an ordering's first column may be nullable. */
  readonly orderings: readonly (readonly { readonly name: string; readonly nullable: boolean }[])[];
  /** The fewest rows from one fence to the next. Readers need not know it. */
  readonly spacing: number;
}

/** An ordering's rows that have a value in its first column, or those that have none. So no fence holds a null. */
export interface Run {
  readonly id: number;
  readonly nulls: boolean;
  /** As the table names them. */
  readonly names: readonly string[];
  /** As the marks name them. */
  readonly columns: readonly string[];
  readonly first: string;
  /** Holds for its rows and its changes. */
  readonly test: string;
}

/** Raise it with any change to what the tables hold, so that marks of the old kind are passed over. */
const VERSION = 1;

export const EVENTS = ["insert", "update", "delete", "truncate"] as const;
export type Event = (typeof EVENTS)[number];

/**
 * Where a list's marks are kept.
 *
 * `marks` has a row for each run of each large parent: arrays of its fences' values, and `ranks`, which
 * has the number of rows before each fence and then the number of all. `changes` has the rows that have
 * come (weight 1) and gone (-1) since. At any snapshot, a stored rank plus the weights before its fence is
 * exact, unless the parent has a change of null weight, which stands for too many to note.
 */
export class Layout {
  readonly marks: string;
  readonly changes: string;
  /** p1, p2 and so on. A list of the whole table has one parent, `true`. */
  readonly parent: readonly string[];
  /** c1, c2 and so on: each column of any ordering. */
  readonly columns: readonly string[];
  readonly runs: readonly Run[];
  readonly #sources: readonly string[];
  readonly #signature: string;

  constructor(readonly list: MarkedList) {
    const parent = list.parent.length > 0 ? list.parent : ["true"];
    const names = [...new Set(list.orderings.flat().map(({ name }) => name))];
    this.marks = this.qualified("marks");
    this.changes = this.qualified("changes");
    this.parent = parent.map((_, index) => `p${index + 1}`);
    this.columns = names.map((_, index) => `c${index + 1}`);
    this.#sources = [
      ...parent.map((name, index) => `${name} as p${index + 1}`),
      ...names.map((name, index) => `${name} as c${index + 1}`),
    ];
    this.runs = list.orderings
      .flatMap((ordering) => {
        const columns = ordering.map(({ name }) => `c${names.indexOf(name) + 1}`);
        const run = { names: ordering.map(({ name }) => name), columns, first: columns[0] ?? "" };
        const values = { ...run, nulls: false, test: `${run.first} is not null` };
        return ordering[0]?.nullable
          ? [values, { ...run, nulls: true, test: `${run.first} is null` }]
          : [values];
      })
      .map((run, index) => ({ ...run, id: index + 1 }));
    const definition = JSON.stringify([VERSION, list.parent, list.where, list.orderings]);
    this.#signature = createHash("sha256").update(definition).digest("hex").slice(0, 8);
  }

  qualified(suffix: string): string {
    return `${this.list.schema ? `${this.list.schema}.` : ""}${this.list.name}_${suffix}`;
  }

  /** The name tells which definition the marks were made for. */
  trigger(event: Event): string {
    return `${this.list.name}_${this.#signature}_${event}`;
  }

  /** The list's rows in a table or a transition table, under the marks' column names. */
  rows(table = this.list.table, conditions: readonly string[] = []): string {
    const all = this.list.where ? [...conditions, `(${this.list.where})`] : conditions;
    const where = all.length > 0 ? ` where ${all.join(" and ")}` : "";
    return `select ${this.#sources.join(", ")} from ${table}${where}`;
  }

  /** A parent with no more rows than this gets no marks. */
  get small(): number {
    return 2 * this.list.spacing;
  }

  get regclass(): string {
    return `${literal(this.list.table)}::regclass`;
  }
}

/** A list of columns, each of `alias` if one is given. */
export function listed(columns: readonly string[], alias?: string): string {
  return columns.map((column) => (alias ? `${alias}.${column}` : column)).join(", ");
}

/** For SQL that goes on at the depth where it is put. */
export function indented(text: string, spaces: number): string {
  return text.replaceAll("\n", `\n${" ".repeat(spaces)}`);
}
