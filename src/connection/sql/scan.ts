import { sql, type SQL } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import type { Position } from "../cursor.js";
import type { Key, List } from "../list.js";
import type { Column } from "../model.js";
import type { Tuple } from "../row-layout.js";
import { forEachKey } from "./for-each-key.js";
import type { Bound } from "./ranges.js";
import { Statement, type Planning } from "./statement.js";

/** One parent's rows of a list, within a statement. */
export class Scan {
  #conditions?: string[];
  #parentInScope?: string[];

  constructor(
    readonly statement: Statement,
    readonly list: List,
    /** Expressions for the parent's key. */
    readonly parent: readonly string[],
  ) {}

  name(column: Column): string {
    return this.statement.column(column.drizzle);
  }

  names(columns: readonly Column[]): string {
    return columns.map((column) => this.name(column)).join(", ");
  }

  /** Holds for the parent's rows, if it is in scope, of any table that names it in `columns`. */
  ofParent(columns: readonly PgColumn[]): string[] {
    this.#parentInScope ??= this.#embedded(
      this.list.parentCondition?.(this.parent.map((part) => sql.raw(part))),
    );
    const matches = columns.map((column, part) => `${this.statement.column(column)} = ${this.parent[part]}`);
    return [...matches, ...this.#parentInScope];
  }

  /** Holds for the rows of the list that also meet `more`. */
  where(...more: string[]): string {
    const { parent, condition } = this.list;
    this.#conditions ??= [
      ...this.ofParent(parent.map(({ drizzle }) => drizzle)),
      ...this.#embedded(condition),
    ];
    return [...this.#conditions, ...more].join(" and ") || "true";
  }

  from(...more: string[]): string {
    return `from ${this.statement.table(this.list.model.table)} where ${this.where(...more)}`;
  }

  /** The start of the rows that follow a cursor. */
  after(position: Position): Bound {
    return this.bound(position, position.justBefore);
  }

  /** The start, going backward, of the rows that precede a cursor. */
  before(position: Position): Bound {
    return this.bound(position, false);
  }

  bound({ values }: Position, inclusive: boolean): Bound {
    const expressions = this.list.ordering.map(({ column }, term) => {
      const value = values[term];
      return value == null ? null : this.statement.value(value, column.type.sql);
    });
    return { expressions, inclusive };
  }

  #embedded(condition: SQL | undefined): string[] {
    return condition ? [`(${this.statement.embed(condition)})`] : [];
  }
}

interface ScanOptions {
  /** How many integers follow the parent in each key. */
  readonly numbers?: number;
  readonly planning?: Planning;
  readonly signal?: AbortSignal;
}

/** Runs `select` over the list for each parent, in one statement. */
export function scanEach(
  list: List,
  keys: readonly Key[],
  select: (scan: Scan, ...numbers: string[]) => string,
  { numbers = 0, planning = planningOf(list, keys), signal }: ScanOptions = {},
): Promise<Tuple[][]> {
  const statement = new Statement(list.db, planning);
  const parts = list.parent.length;
  const types = [...list.parent.map(({ type }) => type.sql), ...Array<string>(numbers).fill("bigint")];
  const body = (key: string[]): string =>
    select(new Scan(statement, list, key.slice(0, parts)), ...key.slice(parts));
  return forEachKey(statement, types, keys, body, signal);
}

/** With several parents the planner cannot know which is the large one, so it is better off blind. */
function planningOf(list: List, keys: readonly Key[]): Planning {
  return list.filtered && keys.length === 1 ? "informed" : "blind";
}
