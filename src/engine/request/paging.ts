import type { Model } from "../definition/model.js";
import type { CursorCodec, Position } from "./cursor.js";
import { badInput, wholeNumber } from "./errors.js";

export const DEFAULT_PAGE_SIZE = 10;

export interface PagingArguments {
  readonly first?: number | null;
  readonly after?: string | null;
  readonly last?: number | null;
  readonly before?: string | null;
  readonly page?: number | null;
  /** Rows to skip before the `first`. */
  readonly offset?: number | null;
}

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
  /** Rows in a full page. */
  readonly size: number;
}

export function parsePaging(model: Model, args: PagingArguments, cursors: () => CursorCodec): Paging {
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
    size: Math.min(first ?? Infinity, last ?? Infinity),
  };
}

/** All but the cursors. */
export function checkPaging(
  { maxPageSize }: Model,
  { first, after, last, before, page, offset }: PagingArguments,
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
}

export function defaultPageSize({ maxPageSize }: Model): number {
  return Math.min(DEFAULT_PAGE_SIZE, maxPageSize);
}
