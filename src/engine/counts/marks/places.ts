import type { Comparison } from "../../request/comparison.js";
import type { Filter } from "../../request/filter.js";
import type { StatementWriter } from "../../sql/statement.js";
import type { GroupReader } from "./group-reader.js";

export const FIRST_NULL = "(size - nulls)";
const EVERY_ROW = "int8multirange(int8range(0, size))";

/**
 * Numbers a group's rows from 0 in a sort, with the nulls of its first column last. A filter on that column then
 * passes some ranges of those places, so PostgreSQL's multiranges can work out AND, OR and NOT. The ends of the
 * ranges are ranks, which are collected here so that one subquery finds them all.
 */
export class Places {
  readonly #conditions: string[] = [];

  constructor(
    private readonly writer: StatementWriter,
    private readonly reader: GroupReader,
    /** The label of the sort's first column. */
    private readonly first: string,
  ) {}

  /** A SELECT of the marks, with the array `ends` that the other methods' SQL reads. So it is called last. */
  select(): string {
    if (this.#conditions.length === 0) return "select * from pagebound_marks";
    const chosen = `case bound ${this.#conditions.map((condition, index) => `when ${index + 1} then ${condition}`).join(" ")} end`;
    const ends = `select ${this.reader.rank(chosen)} from generate_series(1, ${this.#conditions.length}) bound`;
    return `select *, array(${ends}) as ends from pagebound_marks`;
  }

  /** The place of the first row that does not meet `condition`. */
  end(condition: string): string {
    if (!this.#conditions.includes(condition)) this.#conditions.push(condition);
    return `ends[${this.#conditions.indexOf(condition) + 1}]`;
  }

  /** The places of the rows that pass all the filters. */
  passing(filters: readonly Filter[]): string {
    return `(${[EVERY_ROW, ...filters.map((filter) => this.#passing(filter))].join(" * ")})`;
  }

  #passing(filter: Filter): string {
    if (filter.kind === "comparison") return this.#compared(filter);
    if (filter.kind === "custom") throw new Error("Marks cannot count a filter of the definition's own.");
    if (filter.kind === "not") return `(${EVERY_ROW} - ${this.#passing(filter.of)})`;
    if (filter.kind === "and") return this.passing(filter.of);
    return `(${[multirange([]), ...filter.of.map((part) => this.#passing(part))].join(" + ")})`;
  }

  #compared({ operator, values, cast }: Comparison): string {
    if (operator === "isNull")
      return multirange([values[0] === "true" ? [FIRST_NULL, "size"] : ["0", FIRST_NULL]]);
    return multirange(
      values.map((text) => {
        const value = this.writer.value(text, cast);
        const end = (inclusive: boolean): string =>
          this.end(`${this.first} ${inclusive ? "<=" : "<"} ${value}`);
        return [
          operator.startsWith("lt") ? "0" : end(operator === "gt"),
          operator.startsWith("gt") ? FIRST_NULL : end(operator !== "lt"),
        ];
      }),
    );
  }
}

/** Marks that are wrong could put a range's end before its start, which must not be an error. */
export function multirange(ranges: readonly (readonly [low: string, high: string])[]): string {
  return `int8multirange(${ranges.map(([low, high]) => `int8range(${low}, greatest(${low}, ${high}))`).join(", ")})`;
}
