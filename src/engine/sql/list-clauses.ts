import { sql, type SQL } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import { operatorOf, quoted } from "../definition/column-type.js";
import type { Column, Model, ParentColumn, Reference, SortColumn, Through } from "../definition/model.js";
import { sourceOf } from "../definition/relation.js";
import type { Position } from "../request/cursor.js";
import type { ListRequest } from "../request/list-request.js";
import {
  allOf,
  exists,
  filterCondition,
  pairedWithNode,
  parentCondition,
  scopeCondition,
} from "./conditions.js";
import type { Input, Inputs, StatementWriter } from "./statement.js";

/** Where a scan starts: an expression for each term of the ordering, or null for a null. */
export interface Bound {
  readonly expressions: readonly (string | null)[];
  readonly inclusive: boolean;
}

/** Types whose equal values are also written alike, so that a join table's value can stand for the node's. */
const WRITTEN_ALIKE = ["smallint", "integer", "bigint", "uuid", "text"];

/** The parts of a SELECT over one parent's rows of a list. Each is written once, however often it is used. */
export class ListClauses {
  /** The filter, and any scope that must be asked of each row. */
  readonly #rowCondition: Input<SQL | undefined>;
  /** The scope that holds for all of the parent's rows or none. */
  readonly #parentCondition: Input<SQL | undefined>;
  #parentInScope?: string[];
  #ofParent?: string[];
  #ofRow?: string[];
  #sortedSource?: string;

  constructor(
    readonly writer: StatementWriter,
    readonly list: ListRequest,
    /** Expressions for the parent's key. */
    readonly parent: readonly string[],
  ) {
    const isOfParent = list.underOwnParent && !!list.model.parentScope;
    this.#parentCondition = isOfParent ? scopeOfParent(parent) : nothing;
    this.#rowCondition = isOfParent ? scopeAndFilters : bothScopesAndFilters;
  }

  readonly name = (column: Column): string => this.writer.name(column);

  /** Holds for the parent's rows, if it is in scope, of any table that names it in `columns`. */
  ofParent(columns: readonly PgColumn[]): string[] {
    this.#parentInScope ??= this.#embedded(this.#parentCondition);
    const matches = columns.map(
      (column, part) => `${this.writer.dialect.column(column)} ${this.#isParent(part)}`,
    );
    return [...matches, ...this.#parentInScope];
  }

  /** FROM and WHERE for the rows of the list that also meet `more`. */
  from(...more: string[]): string {
    return `from ${this.writer.dialect.table(this.list.model.table)} where ${this.#where(this.#belongs(), more)}`;
  }

  /** As `from`, with the expressions and the columns of other tables that the ordering needs. */
  fromSorted(...more: string[]): string {
    const { model, ordering, through } = this.list;
    const table = this.writer.dialect.table(model.table);
    if (through && isInPairOrder(this.list, through))
      return `from ${this.#pairsThen(table, through)} where ${this.#where([], more)}`;
    this.#sortedSource ??= [
      table,
      ...ordering.flatMap(({ column }, term) => this.#sourceOf(column, term) ?? []),
    ].join(" ");
    return `from ${this.#sortedSource} where ${this.#where(this.#belongs(), more)}`;
  }

  /** The same rows as a Drizzle condition, for SQL of the user's own. */
  condition(): SQL {
    const inputs = { list: this.list, keys: [] };
    return (
      allOf(...this.#parentMatches(), this.#parentCondition(inputs), this.#rowCondition(inputs)) ?? sql`true`
    );
  }

  /** With `side`, the position is that of the request's range. */
  bound({ values }: Position, inclusive: boolean, side?: "after" | "before"): Bound {
    const expressions = this.list.ordering.map(({ column }, term) => {
      const value = values[term];
      return value == null
        ? null
        : this.writer.value(side ? valueInCursor(side, term) : value, column.type.sql);
    });
    return { expressions, inclusive };
  }

  #where(ofParent: readonly string[], more: readonly string[]): string {
    this.#ofRow ??= this.#embedded(this.#rowCondition);
    return [...ofParent, ...this.#ofRow, ...more].join(" and ") || "true";
  }

  /** What follows a column to compare it with one part of the parent's key. */
  #isParent(part: number): string {
    const { type } = this.list.parent[part] as ParentColumn;
    return `${operatorOf(type, "=")} ${this.parent[part]}`;
  }

  /** The conditions for a row to be the parent's. */
  #belongs(): string[] {
    const { parent, through } = this.list;
    return (this.#ofParent ??= through
      ? [`(${this.#textOf(allOf(...this.#parentMatches()) as SQL)})`]
      : this.ofParent(parent.map(({ drizzle }) => drizzle)));
  }

  /** The same for Drizzle. A join table is asked by EXISTS, so a node that is paired twice is listed once. */
  #parentMatches(): SQL[] {
    const { parent, through } = this.list;
    const matches = parent.map(({ drizzle }, part) => sql`${drizzle} ${sql.raw(this.#isParent(part))}`);
    if (!through) return matches;
    return [exists(sourceOf(through.table), allOf(...matches, ...pairedWithNode(through)))];
  }

  /**
   * The parent's pairs, joined to their nodes. After USING, a column's bare name means that of the left side,
   * so a cursor's bound and the ORDER BY fall on the join table, whose index finds the page by one seek.
   */
  #pairsThen(table: string, { table: pairs, node }: Through): string {
    const { writer, list } = this;
    const ofParent = this.ofParent(list.parent.map(({ drizzle }) => drizzle)).join(" and ");
    const keys = node.map(({ theirs, own }) => `${this.name(theirs)} as ${this.name(own)}`).join(", ");
    const found = `select ${keys} from ${writer.dialect.table(pairs)} where ${ofParent}`;
    return `(${found}) pagebound_pairs join ${table} using (${writer.names(node.map(({ own }) => own))})`;
  }

  /** What follows the table to give a name to a value that is not one of its columns. */
  #sourceOf(column: SortColumn, term: number): string | undefined {
    if (column.joined) return this.#join(column, column.joined);
    if (!column.expression) return undefined;
    // The planner puts the expression in the name's place, so an index on it serves.
    const text = column.fromRequest
      ? this.writer.embedInput(expressionOf(term))
      : this.#textOf(column.expression);
    const value = `${text} as ${this.name(column)}`;
    return `cross join lateral (select ${value}) ${quoted(`by${column.name}`)}`;
  }

  /** The subquery renames the other table's columns, which may be named like ours, and keeps to its scope. */
  #join(column: SortColumn, { to, by }: Reference): string {
    const { dialect } = this.writer;
    const keyName = (part: number): string => quoted(`${column.name}.${part}`);
    const key = to.key.map((own, part) => `${this.name(own)} as ${keyName(part)}`);
    const [scope = "true"] = this.#embedded(scopeOf(to));
    const value = `${dialect.column(column.drizzle)} as ${this.name(column)}`;
    const other = `select ${key.join(", ")}, ${value} from ${dialect.table(to.table)} where ${scope}`;
    const on = by
      .map((own, part) => `${keyName(part)} ${operatorOf(own.type, "=")} ${this.name(own)}`)
      .join(" and ");
    return `${column.nullable ? "left join" : "join"} (${other}) ${quoted(`by${column.name}`)} on ${on}`;
  }

  #embedded(condition: Input<SQL | undefined>): string[] {
    const text = this.writer.embedInput(condition);
    return text ? [`(${text})`] : [];
  }

  /** Of a fragment that has no parameters, and is the same for every request. */
  #textOf(fragment: SQL): string {
    return this.writer.dialect.render(fragment, 0).text;
  }
}

const nothing = (): undefined => undefined;

function scopeAndFilters({ list }: Inputs): SQL | undefined {
  return allOf(list.scope, filterCondition(list.filters));
}

export function bothScopesAndFilters({ list }: Inputs): SQL | undefined {
  return allOf(list.scope, parentCondition(list.model, list.context), filterCondition(list.filters));
}

function scopeOfParent(parent: readonly string[]): Input<SQL | undefined> {
  const key = parent.map((part) => sql.raw(part));
  return ({ list }) => parentCondition(list.model, list.context, key);
}

/** Of another connection. */
export function scopeOf(model: Model): Input<SQL | undefined> {
  return ({ list }) => scopeCondition(model, list.context);
}

function expressionOf(term: number): Input<SQL | undefined> {
  return ({ list }) => list.ordering[term]?.column.expression;
}

function valueInCursor(side: "after" | "before", term: number): Input<string> {
  return ({ range }) => range?.[side]?.values[term] as string;
}

/** Whether the join table has each node once, with every column of the ordering just as the node has it. */
function isInPairOrder({ ordering }: ListRequest, { node, unique }: Through): boolean {
  return (
    unique &&
    node.every(
      ({ theirs, own }) => theirs.type.sql === own.type.sql && WRITTEN_ALIKE.includes(own.type.sql),
    ) &&
    ordering.every(({ column }) => node.some(({ own }) => own.name === column.name))
  );
}
