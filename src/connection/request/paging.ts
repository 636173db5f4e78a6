import type { CursorCodec, Position } from "./cursor.js";
import { badInput, wholeNumber } from "./errors.js";

export const DEFAULT_PAGE_SIZE = 10;
export const MAX_PAGE_SIZE = 1000;

export interface PagingArguments {
  readonly first?: number | null;
  readonly after?: string | null;
  readonly last?: number | null;
  readonly before?: string | null;
  readonly page?: number | null;
}

/** Checked paging arguments. At least one of `first` and `last` is set. */
export interface Paging {
  readonly first?: number;
  readonly last?: number;
  readonly after?: Position;
  readonly before?: Position;
  /** Above 1: the first page is an ordinary page. */
  readonly page?: number;
  /** Rows in a full page. */
  readonly size: number;
}

export function parsePaging(args: PagingArguments, cursors: () => CursorCodec): Paging {
  let first = pageSize("first", args.first);
  let last = pageSize("last", args.last);
  if (args.page != null) {
    wholeNumber("page", args.page, -Infinity);
    if (args.after || args.before || last !== undefined) {
      throw badInput("page does not combine with after, before or last. Give page and first.");
    }
    if (first === 0) throw badInput("page needs a first of 1 or more.");
  }
  if (first === undefined && last === undefined) {
    if (args.before && !args.after) last = DEFAULT_PAGE_SIZE;
    else first = DEFAULT_PAGE_SIZE;
  }
  return {
    first,
    last,
    after: args.after ? cursors().decode(args.after, "after") : undefined,
    before: args.before ? cursors().decode(args.before, "before") : undefined,
    page: args.page != null && args.page > 1 ? args.page : undefined,
    size: Math.min(first ?? Infinity, last ?? Infinity),
  };
}

function pageSize(argument: string, value: number | null | undefined): number | undefined {
  return value == null ? undefined : wholeNumber(argument, value, 0, MAX_PAGE_SIZE);
}
