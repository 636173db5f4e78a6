// A list's arguments: their checks, and which of them ask for the same.
import type { SQL } from "drizzle-orm";
import { identityOfSql } from "../definition/column-type.js";
import type { AnyFilter, ConnectionContext, SortField } from "../definition/definition.js";
import {
  namesOf,
  without,
  type ChildList,
  type KeyColumn,
  type Model,
  type ParentColumn,
} from "../definition/model.js";
import type { CursorCodec, Position } from "./cursor.js";
import { badInput, entriesOf, mustBe, wholeNumber } from "./errors.js";
import { checkSize, parseFilter } from "./filter.js";
import { keyOf, type Key, type Row } from "./key.js";
import { resolveOrdering } from "./ordering.js";

const DEFAULT_PAGE_SIZE = 10;

export interface PagingArguments {
  readonly first?: number | null;
  readonly after?: string | null;
  readonly last?: number | null;
  readonly before?: string | null;
  readonly page?: number | null;
  /** For the numbered page that holds a row: its id, or its values in unique columns, such as `{ id }`. */
  readonly around?: string | Row | null;
  /** Rows to skip before the `first`. */
  readonly offset?: number | null;
}

export interface ListArguments<Sort extends string = string, Filter = object> {
  readonly orderBy?: readonly SortField<Sort>[] | null;
  readonly filter?: Filter | null;
}

export type Arguments = PagingArguments & ListArguments;

/** Checked paging arguments. At least one of `first` and `last` is set. */
export interface Paging {
  readonly first?: number;
  readonly last?: number;
  readonly after?: Position;
  readonly before?: Position;
  /** Above 1: the first page is an ordinary page. */
  readonly page?: number;
  /** Above 0, for the same reason. */
  readonly offset?: number;
  readonly around?: WantedRow;
  /** Rows in a full page. */
  readonly size: number;
}

/** The row of a list that has some values. There is no `key` if no row could have them. */
export interface WantedRow {
  readonly columns: readonly KeyColumn[];
  readonly key?: Key;
}

export function parsePaging(
  { model, parent }: ChildList,
  args: PagingArguments,
  cursors: () => CursorCodec,
): Paging {
  checkPaging(model, args);
  let [first, last] = [args.first ?? undefined, args.last ?? undefined];
  if (first === undefined && last === undefined) {
    if (args.before && !args.after) last = defaultPageSize(model);
    else first = defaultPageSize(model);
  }
  return {
    first,
    last,
    after: args.after ? cursors().decode(args.after, "after") : undefined,
    before: args.before ? cursors().decode(args.before, "before") : undefined,
    page: args.page != null && args.page > 1 ? args.page : undefined,
    offset: args.offset || undefined,
    around: args.around == null ? undefined : wantedRow(model, parent, args.around),
    size: Math.min(first ?? Infinity, last ?? Infinity),
  };
}

/** Under a parent, the parent's own columns may be left out. */
function wantedRow(model: Model, parent: readonly ParentColumn[], around: string | Row): WantedRow {
  const values = typeof around === "string" ? keyInId(model, parent, around) : around;
  if (!values) return { columns: [] };
  const names = Object.keys(values);
  const implied = parent.flatMap(({ name, through }) => (through || names.includes(name) ? [] : [name]));
  try {
    const columns = model.uniqueColumns([...names, ...implied]).slice(0, names.length);
    return { columns, key: keyOf(columns, values) };
  } catch {
    throw badInput(
      `around must name one row by unique columns, such as { ${namesOf(model.key).join(", ")} }.`,
    );
  }
}

function keyInId({ key, keyOfId }: Model, parent: readonly ParentColumn[], id: string): Row | undefined {
  return keyOfId ? keyOfId(id) : { [without(key, parent)[0]?.name ?? ""]: id };
}

/** All but the cursors. */
function checkPaging(
  { maxPageSize }: Model,
  { first, after, last, before, page, offset, around }: PagingArguments,
): void {
  if (first != null) wholeNumber("first", first, 0, maxPageSize);
  if (last != null) wholeNumber("last", last, 0, maxPageSize);
  const hasBounds = after || before || last != null;
  if (page != null) {
    wholeNumber("page", page, -Infinity);
    if (hasBounds) throw badInput("page does not combine with after, before or last. Give page and first.");
    if (first === 0) throw badInput("page needs a first of 1 or more.");
  }
  if (
    offset != null &&
    wholeNumber("offset", offset, 0, Number.MAX_SAFE_INTEGER) > 0 &&
    (hasBounds || page != null)
  )
    throw badInput("offset does not combine with page, after, before or last. Give offset and first.");
  if (around != null) {
    if (typeof around !== "string") entriesOf("around", around, "{ id }");
    if (hasBounds || page != null || offset)
      throw badInput(
        "around does not combine with page, offset, after, before or last. Give around and first.",
      );
    if (first === 0) throw badInput("around needs a first of 1 or more.");
  }
}

export function defaultPageSize({ maxPageSize }: Model): number {
  return Math.min(DEFAULT_PAGE_SIZE, maxPageSize);
}

const NAMES = ["first", "after", "last", "before", "page", "offset", "around", "orderBy", "filter"];

/**
 * Checks all that needs no context and no parent. That leaves whose a cursor is, and the values of custom filters.
 * It also refuses unknown names, which `resolve` cannot do, as a GraphQL field may have arguments of its own.
 */
export function checkArguments(model: Model, given: unknown): Arguments {
  for (const [name] of entriesOf("args", given, "{ first: 10 }"))
    if (!NAMES.includes(name)) throw badInput(`args has no ${name}. It takes: ${NAMES.join(", ")}.`);
  const args = given as Arguments;
  for (const name of ["after", "before"] as const)
    if (args[name] != null && typeof args[name] !== "string") throw mustBe(name, "a cursor", args[name]);
  checkPaging(model, args);
  resolveOrdering(model, model.key, args.orderBy ?? []);
  const unchecked: AnyFilter = { where: () => undefined };
  const filters = new Map([...model.filters].map(([name, one]) => [name, "where" in one ? unchecked : one]));
  parseFilter({ ...model, filters }, {} as ConnectionContext, args.filter);
  return args;
}

let uniques = 0;

/** Equal only for arguments that ask for the same of each parent. */
export function identityOf(
  parent: readonly ParentColumn[],
  { first, after, last, before, page, offset, around, orderBy, filter }: Arguments,
  where: SQL | undefined,
): string {
  let identity = ` ${first} ${after} ${last} ${before} ${page} ${offset} `;
  for (const { name, refersTo } of parent) identity += `${name}=${refersTo} `;
  if (where) identity += identityOfSql(where);
  if (!orderBy && !filter && around == null) return identity;
  checkSize(filter);
  return identity + JSON.stringify([orderBy, filter, around], distinguishable);
}

function distinguishable(this: Row, name: string, value: unknown): unknown {
  const original = this[name];
  if (typeof original === "bigint") return `${original}n`;
  // JSON would make all Sets, Maps and patterns alike.
  const isOpaque =
    typeof value === "object" && value !== null && (Symbol.toStringTag in value || Symbol.match in value);
  return isOpaque ? `#${uniques++}` : value;
}
