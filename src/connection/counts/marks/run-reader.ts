import { listed, type Run } from "./layout.js";
import { comparedTo, telling, walk } from "./runs.js";

/** A LIMIT that the planner cannot see, and so takes for a small part of the rows. */
const NO_LIMIT = "(select null::bigint)";

/**
 * Ranks in one parent's run, from the `pagebound_marks` and `pagebound_changes` of the statement around.
 * Where the parent has no marks, its only fence is the run's start, and each answer is still right.
 */
export class RunReader {
  readonly #rows: string;
  readonly #marks: string;
  readonly #changes: string;

  constructor(
    readonly run: Run,
    rows: string,
  ) {
    this.#rows = `(${rows}) listed`;
    this.#marks = `from pagebound_marks where run = ${run.id}`;
    this.#changes = `select coalesce(sum(weight), 0) from pagebound_changes where ${run.test}`;
  }

  size(): string {
    const { columns, test } = this.run;
    const walked = `select from ${this.#rows} where ${test} order by ${listed(columns)} limit ${NO_LIMIT}`;
    return (
      `coalesce((select ranks[cardinality(ranks)] + (${this.#changes}) ${this.#marks}), ` +
      `(select count(*) from (select from (${walked}) walked limit ${NO_LIMIT}) counted))`
    );
  }

  /** How many rows are before `values`, which are for the first of the columns that tell rows apart. */
  rank(values: readonly string[], inclusive: boolean): string {
    const columns = telling(this.run).slice(0, values.length);
    const before = `(${listed(columns)}) ${inclusive ? "<=" : "<"} (${listed(values)})`;
    const fence = this.#fence(
      `(select count(*) from unnest(${listed(columns)}) fence (${listed(columns)}) where ${before})`,
    );
    // An index scan cannot end at a row comparison, so the fence's span bounds it.
    const until = values.length === 1 ? before : `${columns[0]} <= ${values[0]}`;
    const span = walk(this.run, this.#rows, "fence", "fence.span", until);
    return `(select rank + (select count(*) from (${span}) span where ${before}) from (${fence}) fence)`;
  }

  /** The values of `limit` rows, from the one at `rank`. */
  rowsAt(rank: string, limit: string): string {
    // No fence can have moved on by more than the rows that were added.
    const fence = this.#fence(`width_bucket(${rank} - added, ranks)`);
    const skip = `${rank} - fence.rank`;
    const rows = walk(this.run, this.#rows, "fence", `${skip} + ${limit}`);
    return `select found.* from (${fence}) fence, lateral (select * from (${rows}) reached offset ${skip}) found`;
  }

  /** The fence at a place in the arrays, where 0 is the start: its exact rank, and the most rows until the next. */
  #fence(place: string): string {
    const values = telling(this.run).map((column) => `${column}[place] as ${column}`);
    const stored =
      `select ${listed(values)}, ranks[place] as stored, ranks[place + 1] - coalesce(ranks[place], 0) + added as span ` +
      `from (select) one left join (select *, ${place}::integer as place ${this.#marks} offset 0) marks on true offset 0`;
    const moved = `(${this.#changes} and ${comparedTo(this.run, "<", "fence")})`;
    return `select *, case when stored is null then 0 else stored + ${moved} end as rank from (${stored}) fence offset 0`;
  }
}
