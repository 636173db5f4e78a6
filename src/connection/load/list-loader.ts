import type { SQL } from "drizzle-orm";
import type { Position } from "../request/cursor.js";
import type { Key } from "../request/key.js";
import type { ListRequest } from "../request/list-request.js";
import type { Paging } from "../request/paging.js";
import type { Parent } from "../request/parent.js";
import type { SelectedReference } from "../request/projection.js";
import type { BatchStatement } from "../sql/batching.js";
import type { Question } from "../sql/marks/choose-marks.js";
import type { Tuple } from "../sql/statement.js";
import * as statements from "../sql/statements.js";
import { Batch } from "./batch.js";
import { runTally } from "./marks.js";
import { rangeOf } from "./page.js";
import { preloaderOf, type Preloader } from "./preloader.js";
import type { RequestState } from "./request-state.js";
import { RowMaker } from "./row-maker.js";

type Write = (lists: statements.Lists) => BatchStatement;

/** Loads for all the parents that ask with the same arguments. Loads of one kind in one tick share a statement. */
export class ListLoader {
  readonly #batch = new Batch();
  readonly #preloader: Preloader | undefined;
  #rows?: RowMaker;

  constructor(
    readonly state: RequestState,
    readonly list: ListRequest,
    readonly paging: Paging,
    references: readonly SelectedReference[],
  ) {
    this.#preloader = preloaderOf(state, list.context, references);
  }

  /** The rows that settle the page between the cursors. */
  rows(parent: Key): Promise<Tuple[]> {
    return this.#load("rows", parent, (lists) => statements.rowsStatement(lists, rangeOf(this.paging)));
  }

  slice(parent: Key, offset: number, limit: number, backward: boolean): Promise<Tuple[]> {
    const key = [...parent, String(offset), String(limit)];
    return this.#tally(`slice ${backward}`, key, "places", (lists) =>
      statements.sliceStatement(lists, backward),
    );
  }

  async anyBeyond(parent: Key, side: "after" | "before", position: Position): Promise<boolean> {
    return (
      (await this.#load(side, parent, (lists) => statements.probeStatement(lists, side, position))).length > 0
    );
  }

  async count(parent: Key, upTo = Infinity): Promise<number> {
    const tuples = await this.#tally(`count ${upTo}`, parent, "count", (lists) =>
      statements.countStatement(lists, upTo),
    );
    return Math.min(numberIn(tuples), upTo);
  }

  async rank(parent: Key, position: Position, inclusive: boolean): Promise<number> {
    return numberIn(
      await this.#tally("rank", parent, "places", (lists) =>
        statements.rankStatement(lists, position, inclusive),
      ),
    );
  }

  boundaries(parent: Key, size: number, most: number): Promise<Tuple[]> {
    return this.#tally(`boundaries ${size}`, parent, "places", (lists) =>
      statements.boundariesStatement(lists, size, most),
    );
  }

  aggregate(parent: Key, select: (rows: SQL) => SQL, key: string | undefined): Promise<Tuple[]> {
    const kind = key === undefined ? select : `aggregate ${key}`;
    return this.#load(kind, parent, (lists) => statements.aggregateStatement(lists, select));
  }

  async nodes(tuples: readonly Tuple[], parent: Parent): Promise<object[]> {
    const rows = (this.#rows ??= new RowMaker(this.list.columns, this.list.model.node?.()));
    const nodes = tuples.map((tuple) => rows.make(tuple, parent));
    if (this.#preloader) await this.#preloader.load(nodes);
    return nodes;
  }

  #load(kind: unknown, key: Key, write: Write): Promise<Tuple[]> {
    return this.#batch.load(kind, key, async (parents) =>
      this.state.reader.runBatch(write(this.#lists(parents))),
    );
  }

  #tally(kind: string, key: Key, question: Question, write: Write): Promise<Tuple[]> {
    return this.#batch.load(kind, key, async (parents) =>
      runTally(this.state.reader, this.#lists(parents), question, write),
    );
  }

  #lists(parents: readonly Key[]): statements.Lists {
    return { dialect: this.state.reader.dialect, list: this.list, parents };
  }
}

export function numberIn(tuples: readonly Tuple[] | undefined): number {
  return Number(tuples?.[0]?.[0]);
}
