import type { SQL } from "drizzle-orm";
import type { CursorCodec, Position } from "../request/cursor.js";
import { badInput, wholeNumber } from "../request/errors.js";
import { cursorsOf } from "../request/list-request.js";
import type { Parent } from "../request/parent.js";
import type { Tuple } from "../sql/statement.js";
import type { Edge, Interval, PageInfoValues, WholeConnectionResult } from "./connection-result.js";
import type { ListLoader } from "./list-loader.js";
import { PageInfo } from "./page-info.js";
import { pageOf, type Page } from "./page.js";
import { Pagination } from "./pagination.js";

export const MAX_INTERVALS = 10_000;

/** One parent's answer to a request. Each part is loaded when first asked for, in a batch with its siblings'. */
export class ListResult implements WholeConnectionResult<object> {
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

  aggregate(select: (rows: SQL) => SQL, key?: string): Promise<Tuple[]> {
    return this.#loader.aggregate(this.#parent.key, select, key);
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
