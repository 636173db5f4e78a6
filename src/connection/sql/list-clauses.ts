import { sql, type SQL } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import type { Column, Reference, SortColumn } from "../definition/model.js";
import type { Position } from "../request/cursor.js";
import type { ListRequest } from "../request/list-request.js";
import { allOf, filterCondition, parentCondition, scopeCondition } from "./conditions.js";
import type { Bound } from "./ranges.js";
import type { StatementWriter } from "./statement.js";

/** The parts of a SELECT over one parent's rows of a list. Each is written once, however often it is used. */
export class ListClauses {
  /** The filter, and any scope that must be asked of each row. */
  readonly #rowCondition: SQL | undefined;
  /** The scope that holds for all of the parent's rows or none. */
  readonly #parentCondition: SQL | undefined;
  #parentInScope?: string[];
  #conditions?: string[];
  #sortedSource?: string;

  constructor(
    readonly writer: StatementWriter,
    readonly list: ListRequest,
    /** Expressions for the parent's key. */
    readonly parent: readonly string[],
  ) {
    const { model, context, scope, filters, underOwnParent } = list;
    const key = underOwnParent && model.parentScope ? parent.map((part) => sql.raw(part)) : undefined;
    const ofParent = parentCondition(model, context, key);
    this.#parentCondition = key && ofParent;
    this.#rowCondition = allOf(scope, key ? undefined : ofParent, filterCondition(filters));
  }

  readonly name = (column: Column): string => this.writer.name(column);

  /** Holds for the parent's rows, if it is in scope, of any table that names it in `columns`. */
  ofParent(columns: readonly PgColumn[]): string[] {
    this.#parentInScope ??= this.#embedded(this.#parentCondition);
    const matches = columns.map(
      (column, part) => `${this.writer.dialect.column(column)} = ${this.parent[part]}`,
    );
    return [...matches, ...this.#parentInScope];
  }

  /** FROM and WHERE for the rows of the list that also meet `more`. */
  from(...more: string[]): string {
    return `from ${this.writer.dialect.table(this.list.model.table)} where ${this.#where(more)}`;
  }

  /** As `from`, with the expressions and the columns of other tables that the ordering needs. */
  fromSorted(...more: string[]): string {
    const { model, ordering } = this.list;
    this.#sortedSource ??= [
      this.writer.dialect.table(model.table),
      ...ordering.flatMap(({ column }) => this.#sourceOf(column) ?? []),
    ].join(" ");
    return `from ${this.#sortedSource} where ${this.#where(more)}`;
  }

  /** The same rows as a Drizzle condition, for SQL of the user's own. */
  condition(): SQL {
    const matches = this.list.parent.map(
      ({ drizzle }, part) => sql`${drizzle} = ${sql.raw(`${this.parent[part]}`)}`,
    );
    return allOf(...matches, this.#parentCondition, this.#rowCondition) ?? sql`true`;
  }

  bound({ values }: Position, inclusive: boolean): Bound {
    const expressions = this.list.ordering.map(({ column }, term) => {
      const value = values[term];
      return value == null ? null : this.writer.value(value, column.type.sql);
    });
    return { expressions, inclusive };
  }

  #where(more: readonly string[]): string {
    this.#conditions ??= [
      ...this.ofParent(this.list.parent.map(({ drizzle }) => drizzle)),
      ...this.#embedded(this.#rowCondition),
    ];
    return [...this.#conditions, ...more].join(" and ") || "true";
  }

  /** What follows the table to give a name to a value that is not one of its columns. */
  #sourceOf(column: SortColumn): string | undefined {
    if (column.joined) return this.#join(column, column.joined);
    if (!column.expression) return undefined;
    // The planner puts the expression in the name's place, so an index on it serves.
    const value = `${this.writer.embed(column.expression)} as ${this.name(column)}`;
    return `cross join lateral (select ${value}) "by${column.name}"`;
  }

  /** The subquery renames the other table's columns, which may be named like ours, and keeps to its scope. */
  #join(column: SortColumn, { to, by }: Reference): string {
    const { dialect } = this.writer;
    const keyName = (part: number): string => `"${column.name}.${part}"`;
    const key = to.key.map((own, part) => `${this.name(own)} as ${keyName(part)}`);
    const [scope = "true"] = this.#embedded(scopeCondition(to, this.list.context));
    const value = `${dialect.column(column.drizzle)} as ${this.name(column)}`;
    const other = `select ${key.join(", ")}, ${value} from ${dialect.table(to.table)} where ${scope}`;
    const on = by.map((own, part) => `${keyName(part)} = ${this.name(own)}`).join(" and ");
    return `${column.nullable ? "left join" : "join"} (${other}) "by${column.name}" on ${on}`;
  }

  #embedded(condition: SQL | undefined): string[] {
    return condition ? [`(${this.writer.embed(condition)})`] : [];
  }
}
