import type { SQL } from "drizzle-orm";
import type { Question } from "../counts/marks/choose.js";
import { keptFor, mustAskFirst, reportMisfit, runTally, tryKept } from "../counts/run-tally.js";
import * as counting from "../counts/statements.js";
import type { Paging, WantedRow } from "../request/arguments.js";
import type { Position } from "../request/cursor.js";
import { keyText, type Key } from "../request/key.js";
import type { ListRequest } from "../request/list-request.js";
import { blamed } from "../request/list-request.js";
import type { ListParts } from "../request/selection.js";
import type { BatchStatement, Keys } from "../sql/batching.js";
import type { RowRange, Tuple } from "../sql/statement.js";
import * as statements from "../sql/statements.js";
import { readWithPrefetch, type Load, type NestedList, type Primable } from "./prefetch.js";
import type { RequestState } from "./request-state.js";
import { Batch } from "./request-state.js";
import { nodeMakerOf, type RowMaker } from "./row-maker.js";

type Write = (lists: counting.CountedLists) => BatchStatement;
type Side = "after" | "before";

/** Loads for all the parents that ask with the same arguments. Loads of one kind in one tick share a statement. */
export class ListLoader implements Primable {
  readonly #batch: Batch;
  /** By kind of load, and then by parent. */
  readonly #prefetched = new Map<unknown, Map<string, Tuple[]>>();
  #rows?: RowMaker;

  /** `parts` and `nested` say what to prefetch. They come from the first field that asks, if it is in a query. */
  constructor(
    readonly state: RequestState,
    readonly list: ListRequest,
    readonly paging: Paging,
    private readonly parts: ListParts | undefined,
    private readonly nested: readonly NestedList[],
  ) {
    this.#batch = new Batch(state);
  }

  /** The rows that settle the page between the cursors. */
  rows(parent: Key): Promise<Tuple[]> {
    return this.#batched("rows", parent, (keys) => {
      const { reader } = this.state;
      const { write, nested, rows } = this.#rowsLoad();
      const statement = write(keys, 0);
      if (!this.parts) return reader.runBatch(statement);
      return readWithPrefetch(reader, { statement, keys, nested, rows, siblings: this.#probes(this.parts) });
    });
  }

  loadsFor(parts: ListParts): Load[] {
    if (!parts.page || this.paging.offset || this.paging.around) return parts.count ? this.#count() : [];
    const page = this.paging.page ? this.#numberedLoads() : [this.#rowsLoad(), ...this.#probes(parts)];
    // A numbered page that takes a scan needs the count, to choose the nearer end.
    return parts.count || page.length === 0 ? [...page, ...this.#count()] : page;
  }

  prime(kind: string, parents: readonly string[], answers: readonly Tuple[][]): void {
    const known = this.#prefetched.get(kind) ?? new Map<string, Tuple[]>();
    parents.forEach((parent, index) => known.set(parent, answers[index] ?? []));
    this.#prefetched.set(kind, known);
  }

  /** The numbered page and the row after it. None if there is no such page, or reaching it would take a scan. */
  numberedRows(parent: Key): Promise<Tuple[]> {
    return this.#batched("page", parent, async (parents) => {
      const { reader } = this.state;
      const [kept, write] = [this.#kept("offset"), this.#writeNumbered];
      return kept ? tryKept(reader, { list: this.list, parents, write }, kept) : parents.map(() => []);
    });
  }

  slice(parent: Key, offset: number, limit: number, backward: boolean): Promise<Tuple[]> {
    reportMisfit(this.state.reader, this.list, "offset");
    const key = [...parent, String(offset), String(limit)];
    return this.#tally(`slice ${backward}`, key, "offset", (lists) =>
      counting.sliceStatement(lists, backward),
    );
  }

  /** Where a row stands in the ordering, if it is in the list. */
  async positionOf(parent: Key, { columns, key }: WantedRow): Promise<Position | undefined> {
    if (!key) return undefined;
    const [tuple] = await this.#load("position", parent, (lists) =>
      statements.positionStatement(lists, columns, key),
    ).catch((error: unknown) => {
      if (this.state.meansNoRow(error, columns)) return [];
      throw error;
    });
    const values = (tuple as (string | number | boolean | null)[] | undefined)?.slice(
      0,
      this.list.ordering.length,
    );
    return (
      values && { values: values.map((value) => (value === null ? null : `${value}`)), justBefore: true }
    );
  }

  rowsIn(parent: Key, range: RowRange): Promise<Tuple[]> {
    return this.#load(JSON.stringify(range), parent, (lists) => statements.rowsStatement(lists, range));
  }

  async anyBeyond(parent: Key, side: Side, position: Position): Promise<boolean> {
    return (
      (await this.#load(side, parent, (lists) => statements.probeStatement(lists, side, position))).length > 0
    );
  }

  async count(parent: Key, upTo = Infinity): Promise<number> {
    reportMisfit(this.state.reader, this.list, "count", upTo);
    const tuples = await this.#tally(`count ${upTo}`, parent, "count", (lists) =>
      counting.countStatement(lists, upTo),
    );
    return Math.min(numberIn(tuples), upTo);
  }

  async sums(parent: Key): Promise<Record<string, string>> {
    const names = [...this.list.model.sums.keys()];
    if (names.length === 0) return {};
    reportMisfit(this.state.reader, this.list, "sums");
    const [tuple = []] = await this.#tally("sums", parent, "sums", counting.sumsStatement);
    return Object.fromEntries(names.map((name, index) => [name, String(tuple[index])]));
  }

  async rank(parent: Key, position: Position, inclusive: boolean): Promise<number> {
    reportMisfit(this.state.reader, this.list, "rank");
    return numberIn(
      await this.#tally(`rank ${JSON.stringify(position)} ${inclusive}`, parent, "rank", (lists) =>
        counting.rankStatement(lists, position, inclusive),
      ),
    );
  }

  boundaries(parent: Key, size: number, most: number): Promise<Tuple[]> {
    return this.#tally(`boundaries ${size}`, parent, "offset", (lists) =>
      counting.boundariesStatement(lists, size, most),
    );
  }

  aggregate(parent: Key, select: (rows: SQL) => SQL, key: string | undefined): Promise<Tuple[]> {
    const kind = key === undefined ? select : `aggregate ${key}`;
    return this.#load(kind, parent, (lists) => statements.aggregateStatement(lists, select));
  }

  get maker(): RowMaker {
    return (this.#rows ??= nodeMakerOf(this.state.reader.dialect, this.list));
  }

  #rowsLoad(): Required<Load> {
    const { first, last, after, before } = this.paging;
    // One row more than the larger of `first` and `last` also settles the flags.
    const range = {
      after,
      before,
      backward: first === undefined,
      limit: Math.max(first ?? 0, last ?? 0) + 1,
    };
    const write: Load["write"] = (keys, earlier) =>
      statements.rowsStatement(this.#lists(keys, earlier), range);
    return { loader: this, kind: "rows", write, nested: this.nested, rows: range.limit - 1 };
  }

  /** For the flags that the page's own rows do not settle. */
  #probes({ hasNextPage, hasPreviousPage }: ListParts): Load[] {
    const { first, last, after, before } = this.paging;
    const probe = (side: Side, position: Position): Load =>
      this.#loadOf(side, (lists) => statements.probeStatement(lists, side, position));
    return [
      ...(hasPreviousPage && after && last === undefined ? [probe("after", after)] : []),
      ...(hasNextPage && before && first === undefined ? [probe("before", before)] : []),
    ];
  }

  #count(): Load[] {
    const write: Write = (lists) => counting.countStatement(lists, Infinity);
    return this.#countingLoads(`count ${Infinity}`, this.#kept("count"), write);
  }

  #numberedLoads(): Load[] {
    const kept = this.#kept("offset");
    return kept ? this.#countingLoads("page", kept, this.#writeNumbered) : [];
  }

  /** None where marks must be looked for before they are read. */
  #countingLoads(kind: string, kept: counting.Kept | undefined, write: Write): Load[] {
    if (mustAskFirst(this.state.reader, kept)) return [];
    return [this.#loadOf(kind, (lists) => write({ ...lists, kept }))];
  }

  #kept(question: Question): counting.Kept | undefined {
    return keptFor(this.state.reader, this.list, question);
  }

  readonly #writeNumbered: Write = (lists) =>
    counting.pageStatement(lists, this.paging.page ?? 1, this.paging.size);

  #loadOf(kind: string, write: Write): Load {
    return { loader: this, kind, write: (keys, earlier) => write(this.#lists(keys, earlier)) };
  }

  #load(kind: unknown, key: Key, write: Write): Promise<Tuple[]> {
    return this.#batched(kind, key, (keys) => this.state.reader.runBatch(write(this.#lists(keys))));
  }

  #tally(kind: string, key: Key, question: Question, write: Write): Promise<Tuple[]> {
    // A prefetched count has no row if its marks or buckets could not be used.
    if (this.#prefetched.get(kind)?.get(keyText(key))?.length === 0)
      this.#prefetched.get(kind)?.delete(keyText(key));
    return this.#batched(kind, key, (parents) =>
      runTally(this.state.reader, { list: this.list, parents, question, write }),
    );
  }

  #batched(kind: unknown, key: Key, fetch: (keys: readonly Key[]) => Promise<Tuple[][]>): Promise<Tuple[]> {
    const known = this.#prefetched.get(kind)?.get(keyText(key));
    if (known) return Promise.resolve(known);
    return this.#batch.load(kind, key, async (keys) => {
      try {
        return await fetch(keys);
      } catch (error) {
        throw blamed(error, this.list, !!(this.paging.after ?? this.paging.before));
      }
    });
  }

  #lists(parents: Keys, earlier?: number): statements.Lists {
    return { dialect: this.state.reader.dialect, list: this.list, parents, earlier };
  }
}

export function numberIn(tuples: readonly Tuple[] | undefined): number {
  return Number(tuples?.[0]?.[0]);
}
