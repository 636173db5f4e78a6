// The statements that read rows, from a request and the keys of its parents. Those that count are in counts/.
import type { SQL } from "drizzle-orm";
import { operatorOf } from "../definition/column-type.js";
import type { Column, KeyColumn } from "../definition/model.js";
import type { Position } from "../request/cursor.js";
import type { Key } from "../request/key.js";
import type { ListRequest } from "../request/list-request.js";
import { columnsOf, reversed } from "../request/ordering.js";
import type { SelectedReference } from "../request/projection.js";
import { forEachKey, reachOf, type BatchStatement, type KeyedSelect, type Keys } from "./batching.js";
import { bothScopesAndFilters, ListClauses, scopeOf } from "./list-clauses.js";
import { seek } from "./seek.js";
import { StatementWriter, type Dialect, type Inputs, type Planning, type RowRange } from "./statement.js";
import { fromTemplate } from "./templates.js";

/** A list on one database, under each of some parents. */
export interface Lists {
  readonly dialect: Dialect;
  readonly list: ListRequest;
  readonly parents: Keys;
  /** How many parameters the earlier parts of the statement have. */
  readonly earlier?: number;
}

export function rowsStatement(lists: Lists, range: RowRange, planning = planningOf(lists)): BatchStatement {
  const { after, before, backward, offset, keysOnly } = range;
  const shape = `rows ${planning} ${shapeOf(after)} ${shapeOf(before)} ${backward} ${!offset} ${keysOnly}`;
  return cached(lists, range, shape, () => {
    const { ordering } = lists.list;
    const columns = keysOnly ? columnsOf(ordering) : lists.list.columns;
    return forEachList(lists, { columns, whole: !keysOnly, planning, range }, (clauses) => {
      const start = after && clauses.bound(after, after.justBefore, "after");
      const end = before && clauses.bound(before, false, "before");
      return seek(clauses, {
        ordering: backward ? reversed(ordering) : ordering,
        columns,
        from: backward ? end : start,
        to: backward ? start : end,
        offset: offset ? clauses.writer.value(offsetOf, "bigint") : undefined,
        limit: clauses.writer.value(limitOf, "bigint"),
      });
    });
  });
}

/** One row if any is at a cursor or beyond it, on the side that the cursor cuts off. */
export function probeStatement(lists: Lists, side: "after" | "before", position: Position): BatchStatement {
  const { ordering } = lists.list;
  const range = { [side]: position, limit: 1 };
  return cached(lists, range, `probe ${planningOf(lists)} ${side} ${shapeOf(position)}`, () =>
    forEachList(lists, { range }, (clauses) => {
      const nearest = seek(clauses, {
        ordering: side === "after" ? reversed(ordering) : ordering,
        columns: columnsOf(ordering),
        from: clauses.bound(position, side === "before" || !position.justBefore, side),
        limit: clauses.writer.value(limitOf, "bigint"),
      });
      return `select true from (${nearest}) nearest`;
    }),
  );
}

/** The ordering's columns of the row that has `key` in the columns `by`, if it is in the list. */
export function positionStatement(lists: Lists, by: readonly KeyColumn[], key: Key): BatchStatement {
  const columns = columnsOf(lists.list.ordering);
  return forEachList(lists, { columns }, (clauses) => {
    const { writer } = clauses;
    const same = by.map(
      (column, part) =>
        `${writer.name(column)} ${operatorOf(column.type, "=")} ${writer.value(key[part] ?? "", column.type.sql)}`,
    );
    return `select ${writer.names(columns)} ${clauses.fromSorted(...same)} limit 1`;
  });
}

export function aggregateStatement(lists: Lists, select: (rows: SQL) => SQL): BatchStatement {
  return forEachList(lists, { planning: "informed" }, (clauses) =>
    clauses.writer.embed(select(clauses.condition())),
  );
}

/** For a request of `lookupRequestOf`. Its keys are the values of the columns that it goes by. */
export function lookupStatement(lists: Lists): BatchStatement {
  return cached(lists, undefined, "lookup", () => {
    const { dialect, list, parents } = lists;
    const { model, parent: by, columns } = list;
    const writer = new StatementWriter(dialect, "blind", inputsOf(lists));
    function write(parts: string[]): string {
      const conditions = by.map(
        (column, part) => `${writer.name(column)} ${operatorOf(column.type, "=")} ${parts[part]}`,
      );
      const scope = writer.embedInput(bothScopesAndFilters);
      if (scope) conditions.push(scope);
      return `select ${writer.names(columns)} from ${dialect.table(model.table)} where ${conditions.join(" and ")}`;
    }
    const select = { types: by.map(({ type }) => type.sql), columns, write };
    return forEachKey(writer, withReferences(writer, select, list, []), parents, reachOf(dialect, model, by));
  });
}

export interface Shape {
  readonly columns?: readonly Column[];
  /** Whether the rows become nodes, which come with their references. */
  readonly whole?: boolean;
  /** How many integers follow the parent in each key. */
  readonly numbers?: number;
  readonly planning?: Planning;
  readonly range?: RowRange;
}

export function forEachList(
  lists: Lists,
  { columns, whole, numbers = 0, range, planning = planningOf(lists) }: Shape,
  select: (clauses: ListClauses, ...numbers: string[]) => string,
): BatchStatement {
  const { dialect, list, parents, earlier } = lists;
  const writer = new StatementWriter(dialect, planning, inputsOf(lists, range), earlier);
  const parts = list.parent.length;
  const types = [...list.parent.map(({ type }) => type.sql), ...Array<string>(numbers).fill("bigint")];
  const write = (key: string[]): string =>
    select(new ListClauses(writer, list, key.slice(0, parts)), ...key.slice(parts));
  const own = { types, columns, write };
  return forEachKey(
    writer,
    whole ? withReferences(writer, own, list, list.parent) : own,
    parents,
    reachOf(dialect, list.model, list.parent),
  );
}

export function cached(
  lists: Lists,
  range: RowRange | undefined,
  shape: string,
  write: () => BatchStatement,
): BatchStatement {
  const { dialect, parents, earlier = 0 } = lists;
  const whole = `${shape} ${earlier} ${"select" in parents ? parents.id : ""}`;
  return fromTemplate(dialect, whole, inputsOf(lists, range), parents.length, write);
}

function inputsOf({ list, parents }: Lists, range?: RowRange): Inputs {
  return { list, keys: "select" in parents ? [] : parents, range };
}

/** What a seek's text depends on: which values are null, and whether the position is at its row. */
function shapeOf(position: Position | undefined): string {
  if (!position) return "";
  let shape = position.justBefore ? "<" : "=";
  for (const value of position.values) shape += value === null ? "0" : "1";
  return shape;
}

export function limitOf({ range }: Inputs): number {
  return range?.limit ?? 0;
}

export function offsetOf({ range }: Inputs): number {
  return range?.offset ?? 0;
}

/** With several parents the planner cannot know which is the large one, so it is better off blind. */
function planningOf({ list, parents }: Lists): Planning {
  const hasChoices =
    list.filters.length > 0 || list.ordering.some(({ column }) => column.joined ?? column.fromRequest);
  return hasChoices && parents.length === 1 ? "informed" : "blind";
}

/**
 * The same SELECT of at most a page, with the columns of each row's references after its own. `parent` is the columns
 * that the key's first parts stand for, where the SELECT does not give them.
 */
function withReferences(
  writer: StatementWriter,
  select: KeyedSelect,
  { model, references }: ListRequest,
  parent: readonly Column[],
): KeyedSelect {
  if (references.length === 0) return select;

  function join({ to, by, columns, joined }: SelectedReference, parts: string[]): string {
    const valueOf = (own: KeyColumn, type: string): string =>
      (parts[parent.findIndex(({ name }) => name === own.name)] ?? `pagebound_own.${writer.name(own)}`) +
      (own.type.sql === type ? "" : `::text::${type}`);
    const conditions = to.key.map(
      (theirs, part) =>
        `${writer.name(theirs)} ${operatorOf(theirs.type, "=")} ${valueOf(by[part] ?? theirs, theirs.type.sql)}`,
    );
    const scope = writer.embedInput(scopeOf(to));
    if (scope) conditions.push(scope);
    const row = `select ${writer.names(columns)} from ${writer.dialect.table(to.table)} where ${conditions.join(" and ")}`;
    // The LIMIT makes it a nested loop, which keeps the rows in order.
    return `left join lateral (${row} limit 1) ${writer.name(joined[0] as Column)} (${writer.names(joined)}) on true`;
  }

  return {
    types: select.types,
    columns: [...(select.columns ?? []), ...references.flatMap(({ joined }) => joined)],
    write(parts) {
      // With no limit in sight, the estimate for a large table would start the JIT compiler.
      const own = `select * from (${select.write(parts)}) page limit ${model.maxPageSize + 1}`;
      return `select * from (${own}) pagebound_own ${references.map((one) => join(one, parts)).join(" ")}`;
    },
  };
}
