import type { Column } from "../../definition/model.js";
import type { Position } from "../../request/cursor.js";
import { columnsOf, reversed, type Ordering, type Term } from "../../request/ordering.js";
import type { ListClauses } from "../../sql/list-clauses.js";
import { conditionFrom } from "../../sql/seek.js";
import type { Tally } from "../tally.js";
import { MOST_VALUES, type ChosenMarks } from "./choose-marks.js";
import { GroupReader } from "./group-reader.js";
import { labelsOf, type MarkedSort } from "./layout.js";
import { FIRST_NULL, multirange, Places } from "./places.js";

/**
 * Counts from marks. Each answer is one statement, and so exact at its own snapshot. Where a group's marks cannot be
 * used, the statement gives no row for it, and the caller scans.
 */
export class MarkTally implements Tally {
  readonly #reader: GroupReader;
  readonly #places: Places;
  readonly #sorted: MarkedSort["columns"];

  constructor(
    private readonly clauses: ListClauses,
    private readonly marks: ChosenMarks,
  ) {
    this.#sorted = marks.sort?.columns ?? [];
    this.#reader = new GroupReader(clauses, marks);
    this.#places = new Places(clauses.writer, this.#reader, this.#sorted[0]?.label ?? "");
  }

  count(): string {
    const { sort, ranges } = this.marks;
    const count = sort ? this.#total(this.#places.passing(ranges)) : this.#from("select size");
    const { groups } = this.#reader;
    if (groups.length === 0) return count;
    const counts = `${groups.join(" cross join ")} left join lateral (${count}) counts (n) on true`;
    return `select coalesce(sum(n), 0) from ${counts} having count(n) = count(*)`;
  }

  rank(position: Position, inclusive: boolean): string {
    const { ordering } = this.clauses.list;
    const { descending } = this.#firstTerm(ordering);
    const bound = this.clauses.bound(position, inclusive);
    const isEarlier = conditionFrom(reversed(ordering), bound, (column) => this.#label(column));
    const comesFirst = descending ? `${isEarlier} is not true` : isEarlier;
    const earlier = this.#blocks().map(({ low, high, before, within }) => {
      const end = this.#places.end(`(${before} or ${within} and ${comesFirst})`);
      return descending ? ([end, high] as const) : ([low, end] as const);
    });
    return this.#total(`${this.#places.passing(this.marks.ranges)} * ${multirange(earlier)}`);
  }

  slice(ordering: Ordering, offset: string, limit: string): string {
    const { writer, list } = this.clauses;
    const sorted = this.#sorted.map(({ column }) => column);
    const unique = sorted.find(({ identifies }) => identifies);
    const same = (unique ? [unique] : list.model.key).map(
      (column) => `${writer.name(column)} = ${this.#valueOf(column)}`,
    );
    const columns = list.columns.map((column) =>
      column.expression ? `${this.#valueOf(column)} as ${writer.name(column)}` : writer.name(column),
    );
    const whole = `select ${columns.join(", ")} from ${this.marks.layout.table} where ${same.join(" and ")} limit 1`;
    const rows = this.#rowsAt(ordering, this.#stretches(ordering), offset, limit);
    // The LIMIT changes no result. It keeps the estimate for a large table too low to start the JIT compiler.
    return `${this.#from("select whole.*", `(${rows}) pagebound_row`, `(${whole}) whole`)} limit ${limit}`;
  }

  boundaries(size: number, most: number): string {
    const { writer, list } = this.clauses;
    const step = writer.value(size, "bigint");
    const stretches = this.#stretches(list.ordering);
    const last = `(select sum(high - low)::bigint - 1 from (${stretches}) stretches)`;
    // The LIMIT, which the planner takes for a tenth, keeps its estimate too low to start the JIT compiler.
    const offsets = `select * from generate_series(${step}, ${last}, ${step}) skipped limit ${writer.value(most, "bigint")}`;
    const columns = columnsOf(list.ordering).map(
      (column) => `${this.#valueOf(column)} as ${writer.name(column)}`,
    );
    const row = this.#rowsAt(list.ordering, stretches, "skipped", "1");
    return this.#from(`select ${columns.join(", ")}`, `(${offsets}) offsets`, `(${row}) pagebound_row`);
  }

  /** The whole statement. Each of `items` may refer to the marks, and to the items before it. */
  #from(select: string, ...items: string[]): string {
    // Naming the table first takes its lock before those of the marks, as TRUNCATE and the set-up do.
    const parts = [
      `pagebound_table as (select from ${this.marks.layout.table})`,
      `pagebound_marks as materialized (${this.#reader.marks()})`,
      `pagebound_places as materialized (${this.#places.select()})`,
    ];
    return `with ${parts.join(", ")} ${select} from ${["pagebound_places", ...items].join(", lateral ")}`;
  }

  #total(places: string): string {
    return this.#from(
      `select (select coalesce(sum(upper(stretch) - lower(stretch)), 0) from unnest(${places}) stretch)`,
    );
  }

  /**
   * The parts of the sort within which the request's order is the marks' own, or its reverse. Each comes with its
   * places, and with conditions for the rows before it and within it.
   */
  #blocks(): { low: string; high: string; before: string; within: string }[] {
    const { pinned } = this.marks;
    const [first] = this.#sorted;
    const [hasValue, isNull] = [`${first?.label} is not null`, `${first?.label} is null`];
    if (pinned) {
      const value =
        pinned.operator !== "isNull" && this.clauses.writer.value(pinned.values[0] ?? "", pinned.cast);
      const [before, within] = value
        ? [`${first?.label} < ${value}`, `${first?.label} = ${value}`]
        : [hasValue, isNull];
      return [{ low: "0", high: "size", before, within }];
    }
    if (!first?.column.nullable) return [{ low: "0", high: "size", before: "false", within: "true" }];
    return [
      { low: "0", high: FIRST_NULL, before: "false", within: hasValue },
      { low: FIRST_NULL, high: "size", before: hasValue, within: isNull },
    ];
  }

  /** The ranges of places that pass the filter. Their `position` puts them in the order of an ascending request. */
  #stretches(ordering: Ordering): string {
    const passing = this.#places.passing(this.marks.ranges);
    const select = (places: string, shift: string): string =>
      `select lower(stretch) as low, upper(stretch) as high, lower(stretch) - ${shift} as position from unnest(${places}) stretch`;
    const { nullsFirst, descending } = this.#firstTerm(ordering);
    const nulls = nullsFirst !== descending && multirange([[FIRST_NULL, "size"]]);
    const all = nulls
      ? `${select(`${passing} * ${nulls}`, "size")} union all ${select(`${passing} - ${nulls}`, "0")}`
      : select(passing, "0");
    // There can be no more, and the planner would expect a hundred.
    return `${all} limit ${MOST_VALUES + 3}`;
  }

  /** Takes from each stretch its part of the slice. Every part is read forward, and then put in order. */
  #rowsAt(ordering: Ordering, stretches: string, offset: string, limit: string): string {
    const direction = this.#firstTerm(ordering).descending ? " desc" : "";
    const before = `(sum(high - low) over (order by position${direction}))::bigint - (high - low)`;
    const parts =
      `select position, ${direction ? "high - finish" : "low + begin"} as place, finish - begin as length from (` +
      `select *, greatest(${offset} - before, 0) as begin, least(${offset} + ${limit} - before, high - low) as finish ` +
      `from (select *, ${before} as before from (${stretches}) stretches) stretches) parts where finish > begin`;
    const order = ["part.position", ...labelsOf(this.#sorted)].map((column) => column + direction);
    const rows = this.#reader.rowsAt("part.place", "part.length");
    return `select found.* from (${parts}) part, lateral (${rows}) found order by ${order.join(", ")} limit ${limit}`;
  }

  /** The first that is not on one of the group's own columns. */
  #firstTerm(ordering: Ordering): Term {
    return ordering.find(({ column }) => this.#sorted.some((one) => one.column.name === column.name)) as Term;
  }

  #label({ name }: Column): string {
    return [...this.marks.list.per, ...this.#sorted].find(({ column }) => column.name === name)?.label ?? "";
  }

  /** Of the row that was found. */
  #valueOf(column: Column): string {
    const isSorted = this.#sorted.some((one) => one.column.name === column.name);
    return `${isSorted ? "pagebound_row" : "pagebound_places"}.${this.#label(column)}`;
  }
}
