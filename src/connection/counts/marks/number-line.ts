import type { Comparison } from "../../request/comparison.js";
import type { Filter } from "../../request/filter.js";
import type { StatementWriter } from "../../sql/statement.js";
import { listed } from "./layout.js";
import type { RunReader } from "./run-reader.js";

/** More than any run has rows. */
const FAR = 2 ** 50;
const EVERYTHING = "int8multirange(int8range(null, null))";

/**
 * Lays an ordering's rows on a number line, where a filter on its first column is a multirange. A row with
 * a value stands at its rank, and the nulls stand far off to one side, so no stretch of rows holds both.
 */
export class NumberLine {
  constructor(
    private readonly writer: StatementWriter,
    private readonly readers: readonly RunReader[],
    private readonly nullsLast: boolean,
  ) {}

  /** Where a run's first row stands. */
  start({ run }: RunReader): number {
    return run.nulls ? (this.nullsLast ? 2 : -2) * FAR : 0;
  }

  holds(reader: RunReader, place: string): string {
    return `${place} between ${this.start(reader)} and ${this.start(reader) + FAR}`;
  }

  /** The places of the rows that pass all the filters. */
  rows(filters: readonly Filter[]): string {
    const runs = this.readers.map(
      (reader) => [this.start(reader), `${this.start(reader)} + ${reader.size()}`] as const,
    );
    return [multirange(runs), ...filters.map((filter) => this.#passing(filter))].join(" * ");
  }

  /** The place of the first row that is not before `values`, or with `inclusive` the first that is past them. */
  place(values: readonly (string | null)[], inclusive: boolean): string {
    const reader = this.readers[values[0] === null ? 1 : 0];
    const telling = values.filter((value) => value !== null);
    // A filter may ask for the nulls of a column that has none.
    return reader ? `${this.start(reader)} + ${reader.rank(telling, inclusive)}` : "0";
  }

  #passing(filter: Filter): string {
    if (filter.kind === "comparison") return this.#compared(filter);
    if (filter.kind === "custom") throw new Error("Marks cannot count a filter of the definition's own.");
    if (filter.kind === "not") return `(${EVERYTHING} - ${this.#passing(filter.of)})`;
    const parts = filter.of.map((part) => this.#passing(part));
    return filter.kind === "and"
      ? `(${[EVERYTHING, ...parts].join(" * ")})`
      : `(${[multirange([]), ...parts].join(" + ")})`;
  }

  #compared({ operator, values, cast }: Comparison): string {
    if (operator === "isNull") {
      const withValue = multirange([[0, FAR]]);
      return values[0] === "true" ? `(${EVERYTHING} - ${withValue})` : withValue;
    }
    return multirange(
      values.map((text) => {
        const value = [this.writer.value(text, cast)];
        const low = operator.startsWith("lt") ? 0 : this.place(value, operator === "gt");
        const high = operator.startsWith("gt") ? FAR : this.place(value, operator !== "lt");
        return [low, high];
      }),
    );
  }
}

export function multirange(
  ranges: readonly (readonly [low: string | number, high: string | number])[],
): string {
  return `int8multirange(${listed(ranges.map(([low, high]) => `int8range(${low}, ${high})`))})`;
}
