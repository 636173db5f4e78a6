import { badInput, mustBe, wholeNumber } from "../request/errors.js";
import type { Row } from "../request/key.js";
import { blamed } from "../request/list-request.js";
import { ListSource, type RowPage, type Subject } from "./list-source.js";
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

const OPTIONS = [
  "parent",
  "by",
  "through",
  "filter",
  "orderBy",
  "where",
  "columns",
  "include",
  "after",
  "pageSize",
  "strategy",
  "signal",
  "onProgress",
];

export function iterate(subject: Subject, options: IterationOptions): Iteration<Row> {
  checkOptions(options);
  const { signal, onProgress, after: start = null } = options;
  const pageSize = wholeNumber("pageSize", options.pageSize ?? DEFAULT_PAGE_SIZE, 1);
  const strategy = strategyOf(options.strategy ?? "interval");
  const source = new ListSource(subject, pageSize, start, signal);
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
      throw signal?.aborted ? signal.reason : blamed(error, subject.list, start !== null);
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
      count ??= source.count().catch((error: unknown) => {
        count = undefined;
        throw error;
      });
      return count;
    },
    get cursor() {
      return current?.cursorAt(index) ?? start;
    },
  };
}

/** Other properties are let through, as a caller may spread a larger object, but not a misspelling of ours. */
function checkOptions(options: IterationOptions): void {
  const loosely = (name: string): string => name.toLowerCase().replace(/_|s$/g, "");
  for (const name of Object.keys(options).filter((given) => !OPTIONS.includes(given))) {
    const meant = OPTIONS.find((known) => loosely(known) === loosely(name));
    if (meant) throw badInput(`iterate has no option ${name}. Did you mean ${meant}?`);
  }
  const { signal, onProgress } = options;
  if (signal != null && typeof signal.throwIfAborted !== "function")
    throw mustBe("signal", "an AbortSignal", signal);
  if (onProgress != null && typeof onProgress !== "function")
    throw mustBe("onProgress", "a function", onProgress);
}

function strategyOf(given: NonNullable<IterationOptions["strategy"]>): IterationStrategy {
  if (typeof given === "function") return given;
  if (Object.hasOwn(strategies, given)) return strategies[given];
  throw badInput(`There is no strategy "${given}". There are: ${Object.keys(strategies).join(", ")}.`);
}
