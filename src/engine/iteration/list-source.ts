import { reportMisfit, runTally } from "../counts/run-tally.js";
import { countStatement } from "../counts/statements.js";
import { decoded, type Reader } from "../drivers/reader.js";
import { Snapshot } from "../drivers/snapshot.js";
import { numberIn } from "../load/list-loader.js";
import { RowMaker } from "../load/row-maker.js";
import type { CursorCodec } from "../request/cursor.js";
import type { Parent } from "../request/key.js";
import { type Row } from "../request/key.js";
import { cursorsOf, type ListRequest } from "../request/list-request.js";
import type { BatchStatement } from "../sql/batching.js";
import { UNLIMITED, type RowRange, type Tuple } from "../sql/statement.js";
import { rowsStatement, type Lists } from "../sql/statements.js";
import type { RowShape } from "./row-shape.js";
import type { PageRange, PageSource, SourcePage } from "./strategies.js";

export interface RowPage extends SourcePage {
  readonly rows: Row[];
  cursorAt(index: number): string | null;
}

/** What an iteration goes through. */
export interface Subject {
  readonly reader: Reader;
  readonly list: ListRequest;
  readonly parent: Parent;
  readonly shape: RowShape;
}

/** Reads one parent's rows of a list for the strategies. */
export class ListSource implements PageSource<RowPage> {
  readonly #subject: Subject;
  readonly #lists: Lists;
  readonly #signal: AbortSignal | undefined;
  readonly #cursors: CursorCodec;
  readonly #rows: RowMaker;

  constructor(
    subject: Subject,
    readonly pageSize: number,
    readonly start: string | null,
    signal: AbortSignal | undefined,
  ) {
    const { reader, list, parent } = subject;
    this.#subject = subject;
    this.#lists = { dialect: reader.dialect, list, parents: [parent.key] };
    this.#signal = signal;
    this.#cursors = cursorsOf(list, parent.key);
    this.#rows = new RowMaker(reader.dialect, list.columns);
  }

  async count(): Promise<number> {
    const { reader, list, parent } = this.#subject;
    const write = (lists: Lists): BatchStatement => countStatement(lists, Infinity);
    reportMisfit(reader, list, "count");
    const [tuples] = await runTally(reader, {
      list,
      parents: [parent.key],
      question: "count",
      write,
      signal: this.#signal,
    });
    return numberIn(tuples);
  }

  async read({ after, before, offset, limit = this.pageSize }: PageRange): Promise<RowPage> {
    const tuples = await this.#fetch({
      after: this.#cursors.decode(after, "after"),
      before: this.#cursors.decode(before, "before"),
      offset,
      limit: Math.min(limit + 1, UNLIMITED),
    });
    const hasMore = tuples.length > limit;
    if (hasMore) tuples.pop();
    return this.#page(this.#subject.reader, tuples, hasMore);
  }

  async boundary(after: string | null): Promise<string | null> {
    const from = this.#cursors.decode(after, "after");
    const [tuple] = await this.#fetch({ after: from, offset: this.pageSize, limit: 1, keysOnly: true });
    return tuple ? this.#cursors.encode(tuple, true) : null;
  }

  async *scroll(): AsyncGenerator<RowPage> {
    const after = this.#cursors.decode(this.start, "after");
    const statement = rowsStatement(this.#lists, { after, limit: UNLIMITED }, "blind");
    const snapshot = await Snapshot.open(this.#subject.reader, { signal: this.#signal });
    try {
      const fetch = await snapshot.cursor(statement);
      for (let more = true; more;) {
        const tuples = await fetch(this.pageSize, this.#signal);
        more = tuples.length === this.pageSize;
        yield await this.#page(snapshot.reader, decoded(statement, tuples), more);
      }
    } finally {
      await snapshot.close();
    }
  }

  async #fetch(range: RowRange): Promise<Tuple[]> {
    const [tuples = []] = await this.#subject.reader.runBatch(
      rowsStatement(this.#lists, range),
      this.#signal,
    );
    return tuples;
  }

  async #page(reader: Reader, tuples: readonly Tuple[], hasMore: boolean): Promise<RowPage> {
    const { parent, shape } = this.#subject;
    const rows = await shape.complete(
      reader,
      tuples.map((tuple) => this.#rows.make(tuple, parent)),
    );
    const cursorAt = (index: number): string | null => {
      const tuple = tuples[index];
      return tuple ? this.#cursors.encode(tuple) : null;
    };
    return { rows, size: rows.length, hasMore, endCursor: cursorAt(rows.length - 1), cursorAt };
  }
}
