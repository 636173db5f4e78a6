import type { SQL } from "drizzle-orm";
import { operatorOf } from "../definition/column-type.js";
import type { ConnectionContext } from "../definition/definition.js";
import type { Column, KeyColumn, Model } from "../definition/model.js";
import type { Position } from "../request/cursor.js";
import type { Key } from "../request/key.js";
import type { ListRequest } from "../request/list-request.js";
import { columnsOf, reversed } from "../request/ordering.js";
import type { SelectedReference } from "../request/projection.js";
import type { KeyedSelect } from "./batching.js";
import { forEachKey, reachOf, type BatchStatement, type Keys } from "./batching.js";
import { scopeCondition } from "./conditions.js";
import { ListClauses } from "./list-clauses.js";
import { seek } from "./seek.js";
import { StatementWriter, type Dialect, type Planning } from "./statement.js";

// The statements that read rows, from a request and the keys of its parents. Those that count are in counts/.

/** A list on one database, under each of some parents. */
export interface Lists {
  readonly dialect: Dialect;
  readonly list: ListRequest;
  readonly parents: Keys;
  /** How many parameters the earlier parts of the statement have. */
  readonly earlier?: number;
}

export interface RowRange {
  readonly after?: Position;
  readonly before?: Position;
  /** Start from the end, and give the rows in reverse. */
  readonly backward?: boolean;
  readonly offset?: number;
  readonly limit: number;
  /** Fetch only the columns of the ordering, which an index has. */
  readonly keysOnly?: boolean;
}

export function rowsStatement(lists: Lists, range: RowRange, planning?: Planning): BatchStatement {
  const { after, before, backward, offset, limit, keysOnly } = range;
  const { ordering } = lists.list;
  const columns = keysOnly ? columnsOf(ordering) : lists.list.columns;
  return forEachList(lists, { columns, whole: !keysOnly, planning }, (clauses) => {
    const start = after && clauses.bound(after, after.justBefore);
    const end = before && clauses.bound(before, false);
    return seek(clauses, {
      ordering: backward ? reversed(ordering) : ordering,
      columns,
      from: backward ? end : start,
      to: backward ? start : end,
      offset: offset ? clauses.writer.value(offset, "bigint") : undefined,
      limit: clauses.writer.value(limit, "bigint"),
    });
  });
}

/** One row if any is at a cursor or beyond it, on the side that the cursor cuts off. */
export function probeStatement(lists: Lists, side: "after" | "before", position: Position): BatchStatement {
  const { ordering } = lists.list;
  return forEachList(lists, {}, (clauses) => {
    const nearest = seek(clauses, {
      ordering: side === "after" ? reversed(ordering) : ordering,
      columns: columnsOf(ordering),
      from: clauses.bound(position, side === "before" || !position.justBefore),
      limit: clauses.writer.value(1, "bigint"),
    });
    return `select true from (${nearest}) nearest`;
  });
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

/** The rows in scope that have some values in unique columns. */
export interface LookupRequest extends Referring {
  readonly scope: SQL | undefined;
  readonly by: readonly KeyColumn[];
  readonly columns: readonly Column[];
}

export function lookupStatement(dialect: Dialect, lookup: LookupRequest, keys: Keys): BatchStatement {
  const { model, scope, by, columns } = lookup;
  const writer = new StatementWriter(dialect, "blind");
  function write(parts: string[]): string {
    const conditions = by.map(
      (column, part) => `${writer.name(column)} ${operatorOf(column.type, "=")} ${parts[part]}`,
    );
    if (scope) conditions.push(writer.embed(scope));
    return `select ${writer.names(columns)} from ${dialect.table(model.table)} where ${conditions.join(" and ")}`;
  }
  const types = by.map(({ type }) => type.sql);
  return forEachKey(
    writer,
    withReferences(writer, { types, columns, write }, lookup),
    keys,
    reachOf(dialect, model, by),
  );
}

export interface Shape {
  readonly columns?: readonly Column[];
  /** Whether the rows become nodes, which come with their references. */
  readonly whole?: boolean;
  /** How many integers follow the parent in each key. */
  readonly numbers?: number;
  readonly planning?: Planning;
}

export function forEachList(
  lists: Lists,
  { columns, whole, numbers = 0, planning = planningOf(lists) }: Shape,
  select: (clauses: ListClauses, ...numbers: string[]) => string,
): BatchStatement {
  const { dialect, list, parents, earlier } = lists;
  const writer = new StatementWriter(dialect, planning, earlier);
  const parts = list.parent.length;
  const types = [...list.parent.map(({ type }) => type.sql), ...Array<string>(numbers).fill("bigint")];
  const write = (key: string[]): string =>
    select(new ListClauses(writer, list, key.slice(0, parts)), ...key.slice(parts));
  const own = { types, columns, write };
  return forEachKey(
    writer,
    whole ? withReferences(writer, own, list) : own,
    parents,
    reachOf(dialect, list.model, list.parent),
  );
}

/** With several parents the planner cannot know which is the large one, so it is better off blind. */
function planningOf({ list, parents }: Lists): Planning {
  const hasChoices =
    list.filters.length > 0 || list.ordering.some(({ column }) => column.joined ?? column.fromRequest);
  return hasChoices && parents.length === 1 ? "informed" : "blind";
}

export interface Referring {
  readonly model: Model;
  readonly context: ConnectionContext;
  /** The columns that the key's first parts stand for, where the SELECT does not give them. */
  readonly parent?: readonly Column[];
  readonly references: readonly SelectedReference[];
}

/** The same SELECT of at most a page, with the columns of each row's references after its own. */
function withReferences(
  writer: StatementWriter,
  select: KeyedSelect,
  { model, context, parent = [], references }: Referring,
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
    const scope = scopeCondition(to, context);
    if (scope) conditions.push(writer.embed(scope));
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
