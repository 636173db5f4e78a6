import { wholeNumber } from "../arguments.js";
import { badInput } from "../errors.js";
import type { Row } from "../list.js";
import { fetchCounts } from "../sql/counts.js";
import { ListSource, type RowPage, type SourceOptions } from "./list-source.js";
import { strategies, type IterationStrategy } from "./strategies.js";

const DEFAULT_PAGE_SIZE = 2000;

export interface IterationOptions {
  /** A cursor to resume after: an iteration's, an edge's or an interval's. */
  readonly after?: string | null;
  /** Rows in each fetch: 2,000. */
  readonly pageSize?: number;
  readonly strategy?: keyof typeof strategies | IterationStrategy;
  readonly signal?: AbortSignal;
  /** Called when a page has been consumed, with the rows so far and the cursor to resume after. */
  readonly onProgress?: (progress: { rows: number; cursor: string }) => void;
}

export interface Iteration<Item> extends AsyncIterable<Item> {
  /** The same rows, a page at a time. */
  pages(): AsyncIterable<Item[]>;
  /** All the list's rows, wherever the iteration starts. Counted on the first call, then remembered. */
  count(): Promise<number>;
  /** At the last row that was handed out. Pass it as `after` to go on from there. */
  readonly cursor: string | null;
}

type Subject = Pick<SourceOptions, "list" | "parent" | "key" | "children">;

export function iterate(subject: Subject, options: IterationOptions): Iteration<Row> {
  const { signal, onProgress, after: start = null } = options;
  const pageSize = wholeNumber("pageSize", options.pageSize ?? DEFAULT_PAGE_SIZE, 1);
  const strategy = strategyOf(options.strategy ?? "interval");
  const source = new ListSource({ ...subject, pageSize, start, signal });
  let count: Promise<number> | undefined;
  let current: RowPage | undefined;
  let index = 0;

  async function* sourcePages(): AsyncGenerator<RowPage> {
    let rows = 0;
    try {
      signal?.throwIfAborted();
      for await (const page of strategy(source)) {
        signal?.throwIfAborted();
        if (page.endCursor === null) continue;
        yield page;
        rows += page.size;
        onProgress?.({ rows, cursor: page.endCursor });
      }
    } catch (error) {
      // The driver reports an abort as a cancelled statement.
      throw signal?.aborted ? signal.reason : error;
    }
  }

  return {
    async *[Symbol.asyncIterator]() {
      for await (const page of sourcePages()) {
        let position = 0;
        for (const row of page.rows) {
          signal?.throwIfAborted();
          current = page;
          index = position++;
          yield row;
        }
      }
    },
    async *pages() {
      for await (const page of sourcePages()) {
        current = page;
        index = page.size - 1;
        yield page.rows;
      }
    },
    count() {
      count ??= fetchCounts(subject.list, [subject.key], Infinity, signal).then(
        ([total = 0]) => total,
        (error: unknown) => {
          count = undefined;
          throw error;
        },
      );
      return count;
    },
    get cursor() {
      return current?.cursorAt(index) ?? start;
    },
  };
}

function strategyOf(given: NonNullable<IterationOptions["strategy"]>): IterationStrategy {
  if (typeof given === "function") return given;
  if (Object.hasOwn(strategies, given)) return strategies[given];
  throw badInput(`There is no strategy "${given}". There are: ${Object.keys(strategies).join(", ")}.`);
}
