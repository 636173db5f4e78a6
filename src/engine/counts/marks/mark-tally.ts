import { operatorOf } from "../../definition/column-type.js";
import type { Column } from "../../definition/model.js";
import type { Comparison } from "../../request/comparison.js";
import type { Position } from "../../request/cursor.js";
import type { Filter } from "../../request/filter.js";
import { columnsOf, reversed, type Ordering, type Term } from "../../request/ordering.js";
import type { ListClauses } from "../../sql/list-clauses.js";
import { conditionFrom } from "../../sql/seek.js";
import type { Tally } from "../scan-tally.js";
import { isSeveral, MOST_VALUES, type ChosenMarks, type Fixed } from "./choose.js";
import type { Value } from "./conjuncts.js";
import { GroupReader } from "./group-reader.js";
import { labelsOf, type MarkedList, type SortedSource } from "./layout.js";

/**
 * Counts from marks. Each answer is one statement, and so exact at its own snapshot. Where a group's marks cannot be
 * used, the statement gives no row for it, and the caller scans.
 */
export class MarkTally implements Tally {
  constructor(
    private readonly clauses: ListClauses,
    private readonly marks: ChosenMarks,
  ) {}

  count(): string {
    return this.#addedUp((group) => group.totals());
  }

  sums(): string {
    return this.#addedUp((group) => group.totals());
  }

  rank(position: Position, inclusive: boolean): string {
    return this.#addedUp((group) => group.rank(position, inclusive));
  }

  slice(ordering: Ordering, offset: string, limit: string): string {
    return this.#only().slice(ordering, offset, limit);
  }

  boundaries(size: number, most: number): string {
    return this.#only().boundaries(size, most);
  }

  #only(): GroupTally {
    return this.#groups()[0]?.tally as GroupTally;
  }

  /** One row of totals over all the request's groups, unless one of them gives none. */
  #addedUp(select: (group: GroupTally) => string): string {
    const labels = labelsOf(this.marks.sums);
    const wanted = (added: (total: string) => string): string =>
      labels.length === 0
        ? added("size")
        : this.marks.sums.map(({ label }) => `trim_scale(${added(label)})::text`).join(", ");
    const groups = this.#groups();
    if (!this.marks.group.some(isSeveral))
      return `select ${wanted(String)} from (${select(groups[0]?.tally as GroupTally)}) totals`;
    const each = groups.map(
      ({ from, tally }) =>
        `select totals.* from ${from.join(" cross join ")} left join lateral (${select(tally)}) totals on true`,
    );
    return `select ${wanted((total) => `coalesce(sum(${total}), 0)`)} from (${each.join(" union all ")}) groups having count(size) = count(*)`;
  }

  /** Tallies for the groups that the request allows, each with FROM items that give it its groups in turn. */
  #groups(): { from: string[]; tally: GroupTally }[] {
    const { clauses, marks } = this;
    const ways = marks.group
      .map((fixed, part) => this.#choices(fixed, part))
      .reduce<Choice[][]>(
        (all, choices) => all.flatMap((way) => choices.map((choice) => [...way, choice])),
        [[]],
      );
    return ways.map((way) => {
      const gates = [...clauses.ofParent([]), ...way.flatMap(({ gates }) => gates)];
      const reader = new GroupReader(
        marks,
        way.map(({ value }) => value),
        gates,
      );
      return { from: way.flatMap(({ from }) => from ?? []), tally: new GroupTally(clauses, marks, reader) };
    });
  }

  /** One choice, or two if the column may have several values and a null too, which takes other SQL. */
  #choices(fixed: Fixed, part: number): Choice[] {
    const { writer, parent } = this.clauses;
    const { column, sql } = this.marks.list.per[part] as MarkedList["per"][number];
    const { type } = column;
    const written = (values: readonly Value[]): string[] =>
      values.flatMap((value) =>
        value === null
          ? []
          : typeof value === "string"
            ? writer.value(value, type.sql)
            : `(select ${value.sql})`,
      );
    const arrayOf = (values: readonly string[]): string => `array[${values.join(", ")}]::${type.sql}[]`;
    // The union gives the values the column's collation, which may take two of them for the same.
    const asOwn = (array: string): string =>
      `(select ${sql} as value from ${this.marks.layout.table} where false union all select unnest(${array})) own`;
    const isAmong = (value: string | null, others: readonly Value[]): string =>
      value === null
        ? String(others.includes(null))
        : `exists (select from ${asOwn(arrayOf([value]))} where own.value ${operatorOf(type, "=")} any (${arrayOf(written(others))}))`;

    const [first, ...others] = fixed.parentPart === undefined ? fixed.allowed : [undefined, ...fixed.allowed];
    const choice = (value: string | null, from?: string): Choice => {
      const gates = others.map((values = []) => isAmong(value, values));
      return {
        value,
        from,
        gates: fixed.excluded.length > 0 ? [...gates, `not ${isAmong(value, fixed.excluded)}`] : gates,
      };
    };
    if (!isSeveral(fixed)) return [choice(parent[fixed.parentPart ?? -1] ?? written(first ?? [])[0] ?? null)];

    const name = `pagebound_${part}_of`;
    const values = first ? arrayOf(written(first)) : `enum_range(null::${type.sql})`;
    const several = choice(`${name}.value`, `(select distinct value from ${asOwn(values)}) ${name}`);
    return (first?.includes(null) ?? column.nullable)
      ? [several, choice(null, `(select) ${name}`)]
      : [several];
  }
}

/** What one of a group's columns is taken to be. */
interface Choice {
  /** An expression. Null stands for a null. */
  readonly value: string | null;
  /** If it has several values: a FROM item that gives each in turn. */
  readonly from?: string;
  /** What else the request demands of it. */
  readonly gates: readonly string[];
}

const EVERY_ROW = "int8multirange(int8range(0, size))";

/**
 * Numbers one group's rows from 0 in a sort, with the nulls of its first column last. A filter on that column then
 * passes some ranges of those places, so PostgreSQL's multiranges can work out AND, OR and NOT.
 */
class GroupTally {
  readonly #sorted: readonly SortedSource[];
  /** For each end of a range, the condition for the rows before it. They are collected so that one subquery finds them all. */
  readonly #ends: string[] = [];

  constructor(
    private readonly clauses: ListClauses,
    private readonly marks: ChosenMarks,
    private readonly reader: GroupReader,
  ) {
    this.#sorted = marks.sort?.columns ?? [];
  }

  totals(): string {
    if (!this.marks.sort) return this.#from(`select ${this.reader.totals.join(", ")}`);
    return this.#totalsIn(this.#passing(this.marks.ranges));
  }

  rank(position: Position, inclusive: boolean): string {
    const { ordering } = this.clauses.list;
    const bound = this.clauses.bound(position, inclusive);
    const isEarlier = conditionFrom(reversed(ordering), bound, (column) => this.#label(column));
    const isBackward = this.#isBackward(ordering);
    const comesFirst = isBackward ? `${isEarlier} is not true` : isEarlier;
    const earlier = this.#blocks(ordering).map(({ low, high, before, within }) => {
      const end = this.#end(`(${before} or ${within} and ${comesFirst})`);
      return isBackward ? ([end, high] as const) : ([low, end] as const);
    });
    return this.#totalsIn(`${this.#passing(this.marks.ranges)} * ${multirange(earlier)}`);
  }

  slice(ordering: Ordering, offset: string, limit: string): string {
    const { writer, list } = this.clauses;
    const unique = this.#sorted.find(({ column }) => column.identifies)?.column;
    const same = (unique ? [unique] : list.model.key).map(
      (column) => `${writer.name(column)} ${operatorOf(column.type, "=")} ${this.#valueOf(column)}`,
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

  /** The whole statement. Each of `items` may refer to the marks, and to the items before it. It is called last. */
  #from(select: string, ...items: string[]): string {
    const { reader } = this;
    let places = "select * from pagebound_marks";
    if (this.#ends.length > 0) {
      const chosen = `case bound ${this.#ends.map((condition, index) => `when ${index + 1} then ${condition}`).join(" ")} end`;
      const arrays = reader.totals.map((total) => `array_agg(found.${total} order by bound) as ${total}_at`);
      places += `, lateral (select ${arrays.join(", ")} from generate_series(1, ${this.#ends.length}) bound, lateral (${reader.totalsOf(chosen)}) found) ends`;
    }
    const parts = [...reader.parts(), `pagebound_places as materialized (${places})`];
    return `with ${parts.join(", ")} ${select} from ${["pagebound_places", ...items].join(", lateral ")}`;
  }

  /** A sum over a stretch is the difference of those before its two ends. */
  #totalsIn(places: string): string {
    const atEnds = (total: string): string =>
      `array[0]::numeric[] || ${this.#ends.length > 0 ? `${total}_at::numeric[] || ` : ""}${total}::numeric`;
    const before = (total: string, place: string): string =>
      total === "size" ? place : `(${atEnds(total)})[array_position(${atEnds("size")}, ${place}::numeric)]`;
    const totals = this.reader.totals.map(
      (total) =>
        `coalesce(sum(${before(total, "upper(stretch)")} - ${before(total, "lower(stretch)")}), 0) as ${total}`,
    );
    return this.#from(
      "select within.*",
      `(select ${totals.join(", ")} from unnest(${places}) stretch) within`,
    );
  }

  /** The place of the first row that does not meet `condition`. */
  #end(condition: string): string {
    if (!this.#ends.includes(condition)) this.#ends.push(condition);
    return `size_at[${this.#ends.indexOf(condition) + 1}]`;
  }

  #firstNull(): string {
    const [first] = this.#sorted;
    return first?.column.nullable ? this.#end(`${first.label} is not null`) : "size";
  }

  /** The places of the rows that pass all the filters. */
  #passing(filters: readonly Filter[]): string {
    // An upper bound leaves out the nulls, and so spares a lower one the search for them.
    const hasNoNulls = filters.some(
      (filter) => filter.kind === "comparison" && filter.operator.startsWith("lt"),
    );
    return `(${[EVERY_ROW, ...filters.map((filter) => this.#passingOne(filter, hasNoNulls))].join(" * ")})`;
  }

  #passingOne(filter: Filter, hasNoNulls = false): string {
    if (filter.kind === "comparison") return this.#compared(filter, hasNoNulls);
    if (filter.kind === "custom") throw new Error("Marks cannot count a filter of the definition's own.");
    if (filter.kind === "not") return `(${EVERY_ROW} - ${this.#passingOne(filter.of)})`;
    if (filter.kind === "and") return this.#passing(filter.of);
    return `(${[multirange([]), ...filter.of.map((part) => this.#passingOne(part))].join(" + ")})`;
  }

  #compared(comparison: Comparison, hasNoNulls: boolean): string {
    const { operator, values, cast } = comparison;
    if (operator === "isNull")
      return multirange([values[0] === "true" ? [this.#firstNull(), "size"] : ["0", this.#firstNull()]]);
    return multirange(
      values.map((text) => {
        const value = this.clauses.writer.value(text, cast);
        const end = (inclusive: boolean): string => this.#end(this.#firstIs(inclusive ? "<=" : "<", value));
        const low = operator.startsWith("lt") ? "0" : end(operator === "gt");
        if (!operator.startsWith("gt")) return [low, end(operator !== "lt")];
        return [low, hasNoNulls ? "size" : this.#firstNull()];
      }),
    );
  }

  #firstIs(sign: string, value: string): string {
    const { label, column } = this.#sorted[0] as SortedSource;
    return `${label} ${operatorOf(column.type, sign)} ${value}`;
  }

  /**
   * The parts of the sort within which the request's order is the marks' own, or its reverse. Each comes with its
   * places, and with conditions for the rows before it and within it.
   */
  #blocks(ordering: Ordering): { low: string; high: string; before: string; within: string }[] {
    const { pinned } = this.marks;
    const label = this.#sorted[0]?.label;
    const [hasValue, isNull] = [`${label} is not null`, `${label} is null`];
    if (pinned) {
      const value =
        pinned.operator !== "isNull" && this.clauses.writer.value(pinned.values[0] ?? "", pinned.cast);
      const [before, within] = value
        ? [this.#firstIs("<", value), this.#firstIs("=", value)]
        : [hasValue, isNull];
      return [{ low: "0", high: "size", before, within }];
    }
    if (!this.#movesNulls(ordering)) return [{ low: "0", high: "size", before: "false", within: "true" }];
    return [
      { low: "0", high: this.#firstNull(), before: "false", within: hasValue },
      { low: this.#firstNull(), high: "size", before: hasValue, within: isNull },
    ];
  }

  /** The ranges of places that pass the filter. Their `position` puts them in the order of a forward request. */
  #stretches(ordering: Ordering): string {
    const passing = this.#passing(this.marks.ranges);
    const select = (places: string, shift: string): string =>
      `select lower(stretch) as low, upper(stretch) as high, lower(stretch) - ${shift} as position from unnest(${places}) stretch`;
    const nulls = this.#movesNulls(ordering) && multirange([[this.#firstNull(), "size"]]);
    const all = nulls
      ? `${select(`${passing} * ${nulls}`, "size")} union all ${select(`${passing} - ${nulls}`, "0")}`
      : select(passing, "0");
    // There can be no more, and the planner would expect a hundred.
    return `${all} limit ${MOST_VALUES + 3}`;
  }

  /** Takes from each stretch its part of the slice. Every part is read forward, and then put in order. */
  #rowsAt(ordering: Ordering, stretches: string, offset: string, limit: string): string {
    const isBackward = this.#isBackward(ordering);
    const direction = (descending: boolean): string => (descending === isBackward ? "" : " desc");
    const before = `(sum(high - low) over (order by position${direction(false)}))::bigint - (high - low)`;
    const parts =
      `select position, ${isBackward ? "high - finish" : "low + begin"} as rank, finish - begin as length from (` +
      `select *, greatest(${offset} - before, 0) as begin, least(${offset} + ${limit} - before, high - low) as finish ` +
      `from (select *, ${before} as before from (${stretches}) stretches) stretches) parts where finish > begin`;
    const order = [
      `part.position${direction(false)}`,
      ...this.#sorted.map(({ label, descending }) => label + direction(descending)),
    ];
    const rows = this.reader.rowsAt("part.rank", "part.length");
    return `select found.* from (${parts}) part, lateral (${rows}) found order by ${order.join(", ")} limit ${limit}`;
  }

  #isBackward(ordering: Ordering): boolean {
    const { column, descending } = this.#firstTerm(ordering);
    return descending !== this.#sortedBy(column)?.descending;
  }

  #movesNulls(ordering: Ordering): boolean {
    const { nullsFirst, descending } = this.#firstTerm(ordering);
    return nullsFirst !== descending;
  }

  /** The first that is not on one of the group's own columns. */
  #firstTerm(ordering: Ordering): Term {
    return ordering.find(({ column }) => this.#sortedBy(column)) as Term;
  }

  #sortedBy({ name }: Column): SortedSource | undefined {
    return this.#sorted.find(({ column }) => column.name === name);
  }

  #label({ name }: Column): string {
    return [...this.marks.list.per, ...this.#sorted].find(({ column }) => column.name === name)?.label ?? "";
  }

  /** Of the row that was found. */
  #valueOf(column: Column): string {
    return `${this.#sortedBy(column) ? "pagebound_row" : "pagebound_places"}.${this.#label(column)}`;
  }
}

/** Marks that are wrong could put a range's end before its start, which must not be an error. */
function multirange(ranges: readonly (readonly [low: string, high: string])[]): string {
  return `int8multirange(${ranges.map(([low, high]) => `int8range(${low}, greatest(${low}, ${high}))`).join(", ")})`;
}
