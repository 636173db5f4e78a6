import { sql, type SQL } from "drizzle-orm";
import { wholeNumber, type Paging } from "./arguments.js";
import type { Batch } from "./batch.js";
import type { CursorCodec, Position } from "./cursor.js";
import { badInput } from "./errors.js";
import { IntervalBudget } from "./interval-budget.js";
import { cursorsOf, type Key, type List, type Row } from "./list.js";
import { pageOf, rangeOf, type Page } from "./page.js";
import type { Preloader } from "./preloader.js";
import type { Tuple } from "./row-layout.js";
import { fetchBoundaries, fetchCounts, fetchRanks } from "./sql/counts.js";
import { fetchAnyBeyond, fetchRows, fetchSlices } from "./sql/rows.js";
import { scanEach, type Scan } from "./sql/scan.js";

export const MAX_INTERVALS = 10_000;

/** What all parents that ask with the same arguments share. */
export interface Request {
  readonly list: List;
  readonly paging: Paging;
  readonly batch: Batch;
  /** Set when the nodes' references are selected. */
  readonly preloader?: Preloader;
  readonly context: object;
}

export interface Interval {
  readonly after: string | null;
  readonly before: string | null;
  readonly count: number;
}

/** One parent's answer to a request. Each part is loaded when first asked for, in a batch with its siblings'. */
export class View {
  readonly #list: List;
  readonly #batch: Batch;
  readonly #preloader: Preloader | undefined;
  readonly #context: object;
  readonly #parent: Row | undefined;
  readonly #key: Key;
  readonly paging: Paging;
  #page?: Promise<Page>;
  #total?: Promise<number>;
  #cursors?: CursorCodec;

  constructor({ list, paging, batch, preloader, context }: Request, parent: Row | undefined, key: Key) {
    this.#list = list;
    this.#batch = batch;
    this.#preloader = preloader;
    this.#context = context;
    this.#parent = parent;
    this.#key = key;
    this.paging = paging;
  }

  page(): Promise<Page> {
    const { paging } = this;
    return (this.#page ??= paging.page
      ? this.#numberedPage(paging.page, paging.size)
      : this.#load("page", async (keys) => {
          const groups = await fetchRows(this.#list, keys, rangeOf(paging));
          return groups.map((fetched) => pageOf(paging, fetched));
        }));
  }

  async nodes({ tuples }: Page): Promise<object[]> {
    const { model, parent, layout } = this.#list;
    const Node = model.node();
    const nodes = tuples.map((tuple) => {
      const node = new Node() as Record<string, unknown>;
      for (const { name } of parent) node[name] = this.#parent?.[name];
      return layout.fill(node, tuple);
    });
    if (this.#preloader) await this.#preloader.load(nodes);
    return nodes;
  }

  cursor(tuple: Tuple, justBefore = false): string {
    this.#cursors ??= cursorsOf(this.#list, this.#key);
    return this.#cursors.encode(tuple, justBefore);
  }

  anyBeyond(side: "after" | "before"): Promise<boolean> | false {
    const position = this.paging[side];
    return position ? this.#load(side, (keys) => fetchAnyBeyond(this.#list, keys, side, position)) : false;
  }

  count(upTo?: number | null): Promise<number> {
    if (upTo == null) return (this.#total ??= this.#load("count", (keys) => fetchCounts(this.#list, keys)));
    wholeNumber("upTo", upTo, 0);
    return this.#load(`count ${upTo}`, (keys) => fetchCounts(this.#list, keys, upTo));
  }

  /** Rows before the page. */
  async offset(): Promise<number> {
    const { after, before } = this.paging;
    const { tuples, skipped } = await this.page();
    if (skipped !== undefined) return skipped + (after ? await this.#rank(after, !after.justBefore) : 0);
    return Math.max(0, (await (before ? this.#rank(before, false) : this.count())) - tuples.length);
  }

  async intervals(size: number): Promise<Interval[]> {
    wholeNumber("size", size, 1);
    const total = await this.count();
    if (total > size * MAX_INTERVALS) {
      const least = Math.ceil(total / MAX_INTERVALS);
      throw badInput(`size ${size} would make more than ${MAX_INTERVALS} intervals. Use ${least} or more.`);
    }
    IntervalBudget.of(this.#context).spend(Math.ceil(total / size));
    const tuples =
      total > size
        ? await this.#load(`intervals ${size}`, (keys) =>
            fetchBoundaries(this.#list, keys, size, MAX_INTERVALS),
          )
        : [];
    const cuts = tuples.map((tuple) => this.cursor(tuple, true));
    return [null, ...cuts].map((after, index) => ({
      after,
      before: cuts[index] ?? null,
      count: index < cuts.length ? size : Math.max(0, total - index * size),
    }));
  }

  aggregate(select: (rows: SQL) => SQL): Promise<Tuple[]> {
    const text = (scan: Scan): string => scan.statement.embed(select(sql.raw(scan.where())));
    return this.#load(select, (keys) => scanEach(this.#list, keys, text, { planning: "informed" }));
  }

  /** Read from the nearer end of the list. */
  async #numberedPage(page: number, size: number): Promise<Page> {
    const total = await this.count();
    const skipped = Math.max(0, Math.min(page, Math.ceil(total / size)) - 1) * size;
    const length = Math.min(size, total - skipped);
    const remaining = total - skipped - length;
    const backward = remaining < skipped;
    const key = [...this.#key, String(backward ? remaining : skipped), String(length)];
    const tuples = await this.#batch.load(`slice ${backward}`, key, (keys) =>
      fetchSlices(this.#list, keys, backward),
    );
    return {
      tuples: backward ? tuples.toReversed() : tuples,
      hasNextPage: remaining > 0,
      hasPreviousPage: skipped > 0,
      skipped,
    };
  }

  #rank(position: Position, inclusive: boolean): Promise<number> {
    return this.#load("rank", (keys) => fetchRanks(this.#list, keys, position, inclusive));
  }

  #load<Value>(kind: unknown, fetch: (keys: readonly Key[]) => Promise<Value[]>): Promise<Value> {
    return this.#batch.load(kind, this.#key, fetch);
  }
}
