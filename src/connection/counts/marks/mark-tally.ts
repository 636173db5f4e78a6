import type { Position } from "../../request/cursor.js";
import { columnsOf, type Ordering } from "../../request/ordering.js";
import type { ListClauses } from "../../sql/list-clauses.js";
import type { Tally } from "../tally.js";
import { isKept } from "./catalog.js";
import { MOST_VALUES, type ChosenMarks } from "./choose-marks.js";
import { listed } from "./layout.js";
import { multirange, NumberLine } from "./number-line.js";
import { RunReader } from "./run-reader.js";

/** Counts from marks. Each answer is one statement, and so exact at its own snapshot. */
export class MarkTally implements Tally {
  readonly #readers: readonly RunReader[];
  readonly #ofParent: readonly string[];

  constructor(
    private readonly clauses: ListClauses,
    private readonly marks: ChosenMarks,
    private readonly otherwise: Tally,
  ) {
    const { layout, runs } = marks;
    this.#ofParent = layout.list.parent.map((name, part) => `${name} = ${clauses.parent[part]}`);
    this.#readers = runs.map((run) => new RunReader(run, layout.rows(layout.list.table, this.#ofParent)));
  }

  count(): string {
    return this.#total(this.#line(this.clauses.list.ordering).rows(this.marks.ranges));
  }

  rank(position: Position, inclusive: boolean): string {
    const { ordering } = this.clauses.list;
    const descending = isDescending(ordering);
    const line = this.#line(ordering);
    const values = [...this.#pinnedValue(), ...this.clauses.bound(position, inclusive).expressions];
    const place = line.place(values, inclusive !== descending);
    const earlier = multirange([descending ? [place, "null"] : ["null", place]]);
    return this.#total(`${line.rows(this.marks.ranges)} * ${earlier}`);
  }

  slice(ordering: Ordering, offset: string, limit: string): string {
    const { writer, list } = this.clauses;
    const line = this.#line(ordering);
    const sorted = this.#sorted(ordering);
    const identity = sorted.some(({ identifies }) => identifies)
      ? sorted.filter(({ identifies }) => identifies)
      : sorted.filter(({ inKey }) => inKey);
    const same = [
      ...this.#ofParent,
      ...identity.map(({ name, alias }) => `${name} = pagebound_row.${alias}`),
    ];
    const whole = `select ${writer.names(list.columns)} from ${this.marks.layout.list.table} where ${same.join(" and ")} limit 1`;
    return (
      `${this.#with(line.rows(this.marks.ranges))} select whole.* ` +
      `from (${this.#rowsAt(line, ordering, offset, limit)}) pagebound_row, lateral (${whole}) whole`
    );
  }

  boundaries(size: number, most: number): string {
    // For slices no larger than a step from a fence, one pass over the keys is less work.
    if (size < 2 * this.marks.layout.list.spacing) return this.otherwise.boundaries(size, most);
    const { ordering } = this.clauses.list;
    const line = this.#line(ordering);
    const step = this.clauses.writer.value(size, "bigint");
    const last = "(select sum(high - low)::bigint - 1 from pagebound_stretches)";
    const columns = this.#sorted(ordering).map(({ name, alias }) => `${alias} as ${name}`);
    // The LIMIT, which the planner takes for a tenth, keeps its estimate too low to start the JIT compiler.
    const offsets = `select * from generate_series(${step}, ${last}, ${step}) skipped limit ${this.clauses.writer.value(most, "bigint")}`;
    return (
      `${this.#with(line.rows(this.marks.ranges))} select ${listed(columns)} ` +
      `from (${offsets}) offsets, lateral (${this.#rowsAt(line, ordering, "skipped", "1")}) boundary`
    );
  }

  #total(places: string): string {
    return `${this.#with(places)} select coalesce(sum(high - low), 0) from pagebound_stretches`;
  }

  /** The parent's marks if they are good, its changes, and the stretches of `places` if it is in scope. */
  #with(places: string): string {
    const { layout } = this.marks;
    const ofParent = `(${listed(layout.parent)}) = (${listed(this.clauses.parent) || "true"})`;
    const inScope = this.clauses.ofParent([]).join(" and ") || "true";
    const parts = {
      kept: `select * from ${layout.marks} where ${ofParent} and ${isKept(layout)}`,
      changes: `select * from ${layout.changes} where ${ofParent} and exists (select from pagebound_kept)`,
      marks:
        "select pagebound_kept.*, added from pagebound_kept, (select count(*) filter (where weight > 0) as added " +
        "from pagebound_changes having count(weight) = count(*)) fresh",
      stretches: `select lower(stretch) as low, upper(stretch) as high from unnest(${places}) stretch where ${inScope} limit ${MOST_VALUES + 2}`,
    };
    return `with ${listed(Object.entries(parts).map(([name, select]) => `pagebound_${name} as materialized (${select})`))}`;
  }

  /** Takes from each stretch its part of the slice. Every part is read forward, and then put in order. */
  #rowsAt(line: NumberLine, ordering: Ordering, offset: string, limit: string): string {
    const direction = isDescending(ordering) ? " desc" : "";
    const before = `(sum(high - low) over (order by low${direction}))::bigint - (high - low)`;
    const parts =
      `select ${direction ? "high - finish" : "low + start"} as place, finish - start as size from (` +
      `select *, greatest(${offset} - before, 0) as start, least(${offset} + ${limit} - before, high - low) as finish ` +
      `from (select *, ${before} as before from pagebound_stretches) stretches) parts where finish > start`;
    const branches = this.#readers.map(
      (reader) =>
        `select * from (${reader.rowsAt(`(part.place - ${line.start(reader)})`, "part.size")}) run where ${line.holds(reader, "part.place")}`,
    );
    const order = ["part.place", ...(this.marks.runs[0]?.columns ?? [])].map((column) => column + direction);
    return `select found.* from (${parts}) part, lateral (${branches.join(" union all ")}) found order by ${listed(order)} limit ${limit}`;
  }

  #line([first]: Ordering): NumberLine {
    return new NumberLine(this.clauses.writer, this.#readers, first?.nullsFirst === first?.descending);
  }

  #pinnedValue(): (string | null)[] {
    const { pinned } = this.marks;
    if (!pinned) return [];
    return [
      pinned.operator === "isNull" ? null : this.clauses.writer.value(pinned.values[0] ?? "", pinned.cast),
    ];
  }

  /** The ordering's columns, each with the name that marks give it. */
  #sorted(ordering: Ordering): { name: string; alias?: string; identifies: boolean; inKey: boolean }[] {
    const aliases = this.marks.runs[0]?.columns.slice(-ordering.length);
    return columnsOf(ordering).map((column, index) => ({
      name: this.clauses.name(column),
      alias: aliases?.[index],
      identifies: column.identifies,
      inKey: this.clauses.list.model.key.some(({ name }) => name === column.name),
    }));
  }
}

function isDescending([first]: Ordering): boolean {
  return first?.descending ?? false;
}
