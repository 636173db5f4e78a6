// Paging: what a connection field gives, and how each part of it is worked out from the rows that are fetched.
import type { SQL } from "drizzle-orm";
import type { Paging, WantedRow } from "../request/arguments.js";
import type { CursorCodec, Position } from "../request/cursor.js";
import { badInput, wholeNumber } from "../request/errors.js";
import type { Parent } from "../request/key.js";
import { cursorsOf } from "../request/list-request.js";
import type { Tuple } from "../sql/statement.js";
import type { ListLoader } from "./list-loader.js";

export interface Edge<Node> {
  readonly cursor: string;
  readonly node: Node;
}

export interface PageInfoValues {
  readonly hasNextPage: boolean;
  readonly hasPreviousPage: boolean;
  readonly startCursor: string | null;
  readonly endCursor: string | null;
}

export interface PageNumbers {
  readonly pageSize: number;
  readonly pageCount: number;
  readonly currentPage: number;
  /** Rows before the first edge. */
  readonly offset: number;
  /** Page numbers around the current page. */
  window(size?: number): number[];
}

export interface Interval {
  readonly after: string | null;
  readonly before: string | null;
  readonly count: number;
}

/** The value of a connection field. Nothing is read until one of these is called. */
export interface ConnectionResult<Node, Sum extends string = never> {
  edges(): Promise<Edge<Node>[]>;
  nodes(): Promise<Node[]>;
  pageInfo(): Promise<PageInfoValues>;
  totalCount(upTo?: number | null): Promise<number>;
  /** The definition's `sums` over all pages: exact, as text. */
  sums(): Promise<Record<Sum, string>>;
  pagination(): Promise<PageNumbers>;
  intervals(size: number): Promise<Interval[]>;
  /**
   * Runs a SELECT of your own over the connection's rows, which `rows` is the condition for. Each result row is an
   * array, typed as in `sql<[status: string, count: string]>`. Bigints, decimals and times come as text. Calls with
   * the same function, or the same `key`, are batched.
   */
  aggregate<Row = unknown>(
    select: (rows: SQL) => SQL<Row>,
    key?: string,
  ): Promise<(Row & readonly unknown[])[]>;
}

export const MAX_INTERVALS = 10_000;

/** One parent's answer to a request. Each part is loaded when first asked for, in a batch with its siblings'. */
export class ListResult implements ConnectionResult<object> {
  readonly #loader: ListLoader;
  readonly #parent: Parent;
  #loaded?: Promise<Page>;
  #total?: Promise<number>;
  #codec?: CursorCodec;

  constructor(loader: ListLoader, parent: Parent) {
    this.#loader = loader;
    this.#parent = parent;
  }

  async edges(): Promise<Edge<object>[]> {
    const { tuples } = await this.#page();
    const [{ maker }, cursors] = [this.#loader, this.#cursors()];
    return tuples.map((tuple) => ({ cursor: cursors.encode(tuple), node: maker.make(tuple, this.#parent) }));
  }

  async nodes(): Promise<object[]> {
    const { tuples } = await this.#page();
    const { maker } = this.#loader;
    return tuples.map((tuple) => maker.make(tuple, this.#parent));
  }

  async pageInfo(): Promise<PageInfoValues> {
    const info = await this.lazyPageInfo();
    const [hasNextPage, hasPreviousPage] = await Promise.all([info.hasNextPage(), info.hasPreviousPage()]);
    return { hasNextPage, hasPreviousPage, startCursor: info.startCursor, endCursor: info.endCursor };
  }

  async lazyPageInfo(): Promise<PageInfo> {
    const { tuples, hasNextPage, hasPreviousPage } = await this.#page();
    const [first, last] = [tuples[0], tuples.at(-1)];
    return new PageInfo({
      hasNextPage: hasNextPage ?? this.#anyBeyond("before"),
      hasPreviousPage: hasPreviousPage ?? this.#anyBeyond("after"),
      startCursor: first ? this.#cursors().encode(first) : null,
      endCursor: last ? this.#cursors().encode(last) : null,
    });
  }

  totalCount(upTo?: number | null): Promise<number> {
    const { key } = this.#parent;
    if (upTo == null) return (this.#total ??= this.#loader.count(key));
    return this.#loader.count(key, wholeNumber("upTo", upTo, 0));
  }

  sums(): Promise<Record<string, string>> {
    return this.#loader.sums(this.#parent.key);
  }

  async pagination(): Promise<Pagination> {
    const [total, offset] = await Promise.all([this.totalCount(), this.#offset()]);
    return new Pagination(this.#loader.paging.size, total, offset);
  }

  async intervals(size: number): Promise<Interval[]> {
    wholeNumber("size", size, 1);
    const total = await this.totalCount();
    if (total > size * MAX_INTERVALS) {
      const least = Math.ceil(total / MAX_INTERVALS);
      throw badInput(`size ${size} would make more than ${MAX_INTERVALS} intervals. Use ${least} or more.`);
    }
    this.#loader.state.spendIntervals(Math.ceil(total / size));
    const tuples = total > size ? await this.#loader.boundaries(this.#parent.key, size, MAX_INTERVALS) : [];
    const cuts = tuples.map((tuple) => this.#cursors().encode(tuple, true));
    return [null, ...cuts].map((after, index) => ({
      after,
      before: cuts[index] ?? null,
      count: index < cuts.length ? size : Math.max(0, total - index * size),
    }));
  }

  aggregate<Row>(select: (rows: SQL) => SQL<Row>, key?: string): Promise<(Row & Tuple)[]> {
    return this.#loader.aggregate(this.#parent.key, select, key) as Promise<(Row & Tuple)[]>;
  }

  /** Without this, a result that is sent or logged by mistake would show as `{}`. */
  toJSON(): string {
    return "A result of resolve holds no rows. Await its nodes(), or use the connection's page() for plain JSON.";
  }

  #page(): Promise<Page> {
    return (this.#loaded ??= this.#readPage());
  }

  #readPage(): Promise<Page> {
    const { paging } = this.#loader;
    if (paging.page) return this.#numberedPage(paging.page, paging.size);
    if (paging.around) return this.#pageAround(paging.around, paging.size);
    if (paging.offset) return this.#window(paging.offset, paging.size);
    return this.#loader.rows(this.#parent.key).then((fetched) => pageOf(paging, fetched));
  }

  /** Unlike a page number, an offset past the end gives no rows. */
  async #window(offset: number, size: number): Promise<Page> {
    const fetched = await this.#loader.slice(this.#parent.key, offset, size + 1, false);
    return { ...pageOf(this.#loader.paging, fetched), hasPreviousPage: true, skipped: offset };
  }

  async #numberedPage(page: number, size: number): Promise<Page> {
    const fetched = await this.#loader.numberedRows(this.#parent.key);
    if (fetched.length === 0) return this.#countedPage(page, size);
    return { ...pageOf(this.#loader.paging, fetched), hasPreviousPage: true, skipped: (page - 1) * size };
  }

  /** Read from the nearer end of the list. A page past the end is the last one. */
  async #countedPage(page: number, size: number): Promise<Page> {
    const total = await this.totalCount();
    const skipped = Math.max(0, Math.min(page, Math.ceil(total / size)) - 1) * size;
    const length = Math.min(size, total - skipped);
    const remaining = total - skipped - length;
    const backward = remaining < skipped;
    const tuples = await this.#loader.slice(
      this.#parent.key,
      backward ? remaining : skipped,
      length,
      backward,
    );
    return {
      tuples: backward ? tuples.toReversed() : tuples,
      hasNextPage: remaining > 0,
      hasPreviousPage: skipped > 0,
      skipped,
    };
  }

  /** It is read outward from the row, and so holds the row even if others are written meanwhile. */
  async #pageAround(row: WantedRow, size: number): Promise<Page> {
    const [loader, { key }] = [this.#loader, this.#parent];
    const position = await loader.positionOf(key, row);
    if (!position) return { tuples: [], hasNextPage: false, hasPreviousPage: false, skipped: 0 };
    const rank = await loader.rank(key, position, false);
    const lead = rank % size;
    const [earlier, later] = await Promise.all([
      lead === 0 ? [] : loader.rowsIn(key, { before: position, backward: true, limit: lead }),
      loader.rowsIn(key, { after: position, limit: size - lead + 1 }),
    ]);
    return {
      tuples: [...earlier.toReversed(), ...later.slice(0, size - lead)],
      hasNextPage: later.length > size - lead,
      hasPreviousPage: rank > lead,
      skipped: rank - lead,
    };
  }

  /** Rows before the page. */
  async #offset(): Promise<number> {
    const { after, before } = this.#loader.paging;
    const rank = (position: Position, inclusive: boolean): Promise<number> =>
      this.#loader.rank(this.#parent.key, position, inclusive);
    const { tuples, skipped } = await this.#page();
    if (skipped !== undefined) return skipped + (after ? await rank(after, !after.justBefore) : 0);
    return Math.max(0, (await (before ? rank(before, false) : this.totalCount())) - tuples.length);
  }

  #anyBeyond(side: "after" | "before"): false | (() => Promise<boolean>) {
    const position = this.#loader.paging[side];
    return position ? () => this.#loader.anyBeyond(this.#parent.key, side, position) : false;
  }

  #cursors(): CursorCodec {
    return (this.#codec ??= cursorsOf(this.#loader.list, this.#parent.key));
  }
}

/** A function, where it takes a statement to tell. */
type Flag = boolean | (() => Promise<boolean>);

interface Place extends Pick<PageInfoValues, "startCursor" | "endCursor"> {
  readonly hasNextPage: Flag;
  readonly hasPreviousPage: Flag;
}

/** Relay's PageInfo as GraphQL reads it: a flag that is not selected costs nothing. */
export class PageInfo {
  readonly startCursor: string | null;
  readonly endCursor: string | null;
  readonly #place: Place;

  constructor(place: Place) {
    this.startCursor = place.startCursor;
    this.endCursor = place.endCursor;
    this.#place = place;
  }

  hasNextPage(): boolean | Promise<boolean> {
    return valueOf(this.#place.hasNextPage);
  }

  hasPreviousPage(): boolean | Promise<boolean> {
    return valueOf(this.#place.hasPreviousPage);
  }
}

function valueOf(flag: Flag): boolean | Promise<boolean> {
  return typeof flag === "function" ? flag() : flag;
}

export const DEFAULT_WINDOW = 5;
export const MAX_WINDOW = 100;

export class Pagination implements PageNumbers {
  readonly pageSize: number;
  readonly pageCount: number;
  readonly currentPage: number;
  readonly offset: number;

  constructor(pageSize: number, total: number, offset: number) {
    this.pageSize = pageSize;
    this.pageCount = pageSize === 0 ? 0 : Math.ceil(total / pageSize);
    this.currentPage = this.pageCount === 0 ? 1 : Math.min(Math.floor(offset / pageSize) + 1, this.pageCount);
    this.offset = offset;
  }

  window(size = DEFAULT_WINDOW): number[] {
    const length = Math.min(wholeNumber("size", size, 0, MAX_WINDOW), this.pageCount);
    const start = Math.max(
      1,
      Math.min(this.currentPage - Math.floor(length / 2), this.pageCount - length + 1),
    );
    return Array.from({ length }, (_, index) => start + index);
  }
}

interface Page {
  readonly tuples: readonly Tuple[];
  /** Undefined where only a probe beyond the cursor can tell. */
  readonly hasNextPage?: boolean;
  readonly hasPreviousPage?: boolean;
  /** Rows between where the range starts (`after`, or the list's start) and the page. Unknown going backward. */
  readonly skipped?: number;
}

/** https://relay.dev/graphql/connections.htm#sec-Pagination-algorithm, on the rows that the loader has fetched. */
function pageOf({ first, last }: Paging, fetched: readonly Tuple[]): Page {
  const hasPreviousPage = last === undefined ? undefined : fetched.length > last;
  // toSpliced gives a plain array, where slice would slowly build another of the driver's subclass.
  if (first === undefined) return { tuples: fetched.toSpliced(last ?? 0).reverse(), hasPreviousPage };

  const end = Math.min(first, fetched.length);
  const skipped = Math.max(0, end - (last ?? end));
  return {
    tuples: fetched.toSpliced(end).slice(skipped),
    hasNextPage: fetched.length > first,
    hasPreviousPage,
    skipped,
  };
}
