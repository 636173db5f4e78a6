import { operatorOf } from "../../definition/column-type.js";
import type { ChosenMarks } from "./choose.js";
import {
  commaBefore,
  labelsOf,
  orderOf,
  qualified,
  rangesFromFence,
  runsOf,
  selectRows,
  sortNames,
  type SortedSource,
} from "./layout.js";
import { mostUnmarkedSql, statusSql } from "./status.js";

/**
 * Writes the SQL that reads one group's marks, and its rows from a fence onward. All of it must stand after `parts`, and
 * where the one row of `pagebound_marks` is in scope.
 */
export class GroupReader {
  /** The group's size, and then its sums if they are asked for. */
  readonly totals: readonly string[];
  readonly #sorted: readonly SortedSource[];
  readonly #order: string;
  readonly #rows: string;

  constructor(
    private readonly chosen: ChosenMarks,
    /** An expression for each of the group's columns. Null stands for a null. */
    private readonly values: readonly (string | null)[],
    /** What must hold for the request to have any rows at all. */
    private readonly gates: readonly string[],
  ) {
    const { layout, list, sort, sums } = chosen;
    this.totals = ["size", ...labelsOf(sums)];
    this.#sorted = sort?.columns ?? [];
    // To the planner, IS NULL does not fix a column, so an index is in order only with such a column first.
    const nulls = labelsOf(list.per).filter((_, part) => values[part] === null);
    this.#order = sort ? `order by ${[...nulls, orderOf(sort.columns)].join(", ")}` : "";
    const inGroup = this.#inGroup(list.per.map(({ sql }) => sql));
    this.#rows = `(${selectRows(layout, list, [...this.#sorted, ...sums], inGroup)}) listed`;
  }

  /**
   * The parts of a WITH that end in `pagebound_marks`: the group's totals. A small group has no marks, so its rows are
   * counted, and it is read as one span. A large group whose marks cannot be used gives no row, and then neither does the statement.
   */
  parts(): string[] {
    const { layout, list, sort, sums } = this.chosen;
    const [totals, per] = [this.totals, labelsOf(list.per)];
    const names = sortNames(sort ? { sorts: [sort] } : list);
    const added = totals.map((total) => `sum(${total}) as ${total}`).join(", ");
    const stored = `select ${added} from ${qualified(layout, "spans_shown")} where head = head.id and parent is null having count(size) = count(*)`;
    const status = statusSql(
      this.chosen,
      "head.sort",
      `greatest(${mostUnmarkedSql(layout)} * 2, stored.size::bigint / 4)`,
    );
    const head =
      `select head.id, stored.*${commaBefore(per)} from ${qualified(layout, "heads_shown")} head, lateral (${stored}) stored, ${status} status ` +
      `where ${[`sort in (${names})`, ...this.#inGroup(per), "fault is null", "unindexed = '{}'"].join(" and ")} limit 1`;
    const changes = `select ${[...totals, ...labelsOf(this.#sorted)].join(", ")} from ${qualified(layout, "log_shown")} where head = pagebound_head.id offset 0`;

    const exact = totals.map(
      (total) =>
        `(${total} + (select coalesce(sum(${total}), 0) from pagebound_changes))${total === "size" ? "::bigint" : ""} as ${total}`,
    );
    const most = `(select ${mostUnmarkedSql(layout)})`;
    const some = this.#limited(
      [`select ${labelsOf(sums).join(", ")} from ${this.#rows} ${this.#order}`],
      `${most} + 1`,
    );
    const counted = ["count(*)", ...labelsOf(sums).map((label) => `coalesce(sum(${label}), 0)`)];
    // One NaN or infinity spoils a kept sum for good.
    const isFinite =
      labelsOf(sums)
        .map((label) => `abs(${label}) < 'Infinity'`)
        .join(" and ") || "true";
    const marks =
      `select * from (select id as head, ${exact.join(", ")}${commaBefore(per)} from pagebound_head) kept where ${isFinite} union all ` +
      `select null, ${[...counted, ...this.values.map(String)].join(", ")} from (${some}) small having count(*) <= ${most} limit 1`;
    return [
      // Naming the table first takes its lock before those of the marks, as TRUNCATE and the set-up do.
      `pagebound_table as (select from ${layout.table})`,
      `pagebound_head as materialized (${head})`,
      `pagebound_changes as materialized (select changes.* from pagebound_head, lateral (${changes}) changes)`,
      `pagebound_marks as materialized (${marks})`,
      ...(sort
        ? [
            `pagebound_sections as materialized (${this.#running("(select head from pagebound_marks)", "parent is null")})`,
          ]
        : []),
    ];
  }

  /** A SELECT of the totals of the rows that meet `condition`, which must hold for the sort's first rows and no others. */
  totalsOf(condition: string): string {
    const [, ...sums] = this.totals;
    const running = [
      "row_number() over onward - 1 as size",
      ...sums.map((sum) => `sum(${sum}) over onward - ${sum} as ${sum}`),
    ];
    const walked = `select ${[...running, ...labelsOf(this.#sorted)].join(", ")} from (${this.#walk("pagebound_marks.size")}) walked window onward as (rows unbounded preceding)`;
    const firstOther = `select * from (${walked}) numbered where (${condition}) is not true limit 1`;
    const totals = this.totals.map(
      (total) => `coalesce(start.${total} + other.${total}, pagebound_marks.${total}) as ${total}`,
    );
    return `select ${totals.join(", ")} from (${this.#start(condition)}) start left join lateral (${firstOther}) other on true`;
  }

  /** The sort's values of `limit` rows, from the one at `rank`. */
  rowsAt(rank: string, limit: string): string {
    // No fence can have moved on by more than the rows that were added.
    const start = this.#start(`size <= ${rank} - (select count(*) from pagebound_changes where size > 0)`);
    const skip = `${rank} - start.size`;
    return `select found.* from (${start}) start, lateral (select * from (${this.#walk(`${skip} + ${limit}`)}) reached offset ${skip}) found`;
  }

  /** One row: the last fence that meets `condition`, or else the start of the group, with the exact totals before it. */
  #start(condition: string): string {
    const last = (from: string): string =>
      `select * from ${from} where place = 1 or ${condition} order by place desc limit 1`;
    const spans = `(${this.#running("section.head", "parent = section.id", "section")}) spans`;
    const span = `select span.* from (${last("pagebound_sections")}) section, lateral (${last(spans)}) span`;
    const moved = this.totals.map((total) => `coalesce(sum(${total}), 0) as ${total}`).join(", ");
    const totals = this.totals.map(
      (total) =>
        `coalesce(span.${total} + moved.${total}, 0)${total === "size" ? "::bigint" : ""} as ${total}`,
    );
    return (
      `select span.fenced is true as fenced, ${[...totals, ...labelsOf(this.#sorted).map((label) => `span.${label}`)].join(", ")} ` +
      `from (select) one left join (${span}) span on true, lateral (select ${moved} from pagebound_changes change where span.fenced and ${this.#precedes()}) moved offset 0`
    );
  }

  /** Some sections or spans of a group, each with the stored totals of all before it. */
  #running(head: string, which: string, after?: string): string {
    const before = this.totals.map(
      (total) => `${after ? `${after}.${total} + ` : ""}sum(${total}) over onward - ${total} as ${total}`,
    );
    const columns = ["id", "head", "place", "fenced", ...before, ...labelsOf(this.#sorted)];
    return `select ${columns.join(", ")} from ${qualified(this.chosen.layout, "spans_shown")} where head = ${head} and ${which} window onward as (order by place rows unbounded preceding)`;
  }

  /** Whether `change` comes before the fence of `span`. Records compare as an index does, nulls included. */
  #precedes(): string {
    return runsOf(this.#sorted).reduceRight((later, run) => {
      const pair = ["change", "span"]
        .map((of) => `row(${run.map(({ label }) => `${of}.${label}`).join(", ")})`)
        .join(", ");
      const before = `${run[0]?.descending ? "record_gt" : "record_lt"}(${pair})`;
      return later ? `(${before} or record_eq(${pair}) and ${later})` : before;
    }, "");
  }

  /** At most `limit` rows in order, from the fence `start`. */
  #walk(limit: string): string {
    const labels = labelsOf([...this.#sorted, ...this.chosen.sums]).join(", ");
    const ranges = rangesFromFence(this.#sorted, "start", ({ column }) => column.nullable);
    return this.#limited(
      ranges.map((range) => `select ${labels} from ${this.#rows} where ${range} ${this.#order}`),
      limit,
    );
  }

  /** As in a seek, the second LIMIT makes walking the index look cheaper than a sort. */
  #limited(branches: readonly string[], limit: string): string {
    return `select * from (${branches.map((branch) => `(${branch} limit ${limit})`).join(" union all ")}) branches limit ${limit}`;
  }

  #inGroup(columns: readonly string[]): string[] {
    const same = this.chosen.list.per.map(({ column }, part) => {
      const value = this.values[part] ?? null;
      return `${columns[part]} ${value === null ? "is null" : `${operatorOf(column.type, "=")} ${value}`}`;
    });
    return [...same, ...this.gates];
  }
}
