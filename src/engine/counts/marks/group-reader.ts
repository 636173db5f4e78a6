import type { ListClauses } from "../../sql/list-clauses.js";
import { rangesFrom } from "../../sql/seek.js";
import { literal } from "../../sql/statement.js";
import { isSeveral, type ChosenMarks } from "./choose-marks.js";
import type { Value } from "./conjuncts.js";
import { labelsOf, qualified, selectRows } from "./layout.js";
import { mostUnmarkedSql, stateSql } from "./state.js";

/**
 * Writes the SQL that reads one group's marks, and its rows from a fence onward. All but `marks` must stand where
 * the one row of `pagebound_marks` is in scope.
 */
export class GroupReader {
  /** An expression for each of the group's columns. Null stands for a null. */
  readonly values: readonly (string | null)[];
  /** If the request allows several groups: FROM items that give `values` each of them in turn. */
  readonly groups: string[] = [];
  /** What must hold for the request to have any rows at all. */
  readonly #gates: string[];
  readonly #labels: readonly string[];
  readonly #order: string;
  readonly #rows: string;

  constructor(
    private readonly clauses: ListClauses,
    private readonly chosen: ChosenMarks,
  ) {
    const { layout, list, sort, group } = chosen;
    this.#gates = clauses.ofParent([]);
    this.values = group.map((fixed, part) => {
      const type = list.per[part]?.column.type.sql ?? "";
      const allowed = fixed.allowed.map((values) => values.map((value) => this.#written(value, type)));
      let value = clauses.parent[fixed.parentPart ?? -1] ?? null;
      if (isSeveral(fixed)) {
        const values = `array[${allowed.shift()?.join(", ")}]::${type}[]`;
        this.groups.push(`(select distinct unnest(${values}) as value) pagebound_${part}_of`);
        value = `pagebound_${part}_of.value`;
      } else value ??= allowed.shift()?.[0] ?? null;
      for (const others of allowed)
        this.#gates.push(`(${others.map((other) => is(value ?? "null", other)).join(" or ") || "false"})`);
      return value;
    });
    this.#labels = labelsOf(sort?.columns ?? []);
    // To the planner, IS NULL does not fix a column, so an index is in order only with such a column first.
    const nulls = labelsOf(list.per).filter((_, part) => this.values[part] === null);
    this.#order = sort ? `order by ${[...nulls, ...this.#labels].join(", ")}` : "";
    this.#rows = `(${selectRows(layout, list, sort, this.#inGroup(list.per.map(({ sql }) => sql)))}) listed`;
  }

  /**
   * The group's marks. A small group has none, so its rows are counted, and it is read as if it had no fences. A large
   * group whose marks cannot be used gives no row, and then neither does the statement.
   */
  marks(): string {
    const { layout, list, sort } = this.chosen;
    const isUsable = [
      ...this.#inGroup(labelsOf(list.per)),
      `counted = ${literal(layout.table)}::regclass`,
      `${stateSql(layout, list, sort, "kept")} = 'active'`,
    ];
    const stored = [
      ...labelsOf(list.per),
      "size",
      ...(sort ? ["fences, ranks, changed, weights, added, nulls"] : []),
    ];
    const counted = [
      ...this.values.map(String),
      "size",
      ...(sort ? ["null, null, null, null, 0, nulls"] : []),
    ];
    const nulls = sort ? `, count(*) - count(${this.#labels[0]}) as nulls` : "";
    const most = `(select ${mostUnmarkedSql(layout)})`;
    const rows = this.#limited(
      [`select ${this.#labels[0] ?? ""} from ${this.#rows} ${this.#order}`],
      `${most} + 1`,
    );
    return (
      `select ${stored.join(", ")} from ${qualified(layout, (sort ?? list).name)} where ${isUsable.join(" and ")} ` +
      `union all select ${counted.join(", ")} from (select count(*) as size${nulls} from (${rows}) some_rows) small ` +
      `where size <= ${most} limit 1`
    );
  }

  /** How many rows meet `condition`, which must hold for the sort's first rows, up to some point, and for no others. */
  rank(condition: string): string {
    const start = this.#fence(`(select count(*) from unnest(fences) fence where ${condition})`);
    const numbered = `select *, row_number() over (rows unbounded preceding) as n from (${this.#walk("size")}) walked`;
    const firstOther = `select n from (${numbered}) numbered where (${condition}) is not true limit 1`;
    return `coalesce((select rank + (${firstOther}) - 1 from (${start}) start), size)`;
  }

  /** The sort's values of `limit` rows, from the one at `rank`. */
  rowsAt(rank: string, limit: string): string {
    // No fence can have moved on by more than the rows that were added.
    const start = this.#fence(`coalesce(width_bucket(${rank} - added, ranks), 0)`);
    const skip = `${rank} - start.rank`;
    return `select found.* from (${start}) start, lateral (select * from (${this.#walk(`${skip} + ${limit}`)}) reached offset ${skip}) found`;
  }

  /** The fence at a place in the arrays, and its exact rank. Place 0 is the start of the group. */
  #fence(place: string): string {
    const changes = "select unnest(changed) as change, unnest(weights) as weight";
    const moved = `select coalesce(sum(weight), 0) from (${changes}) changes where change < fence`;
    const stored = `select place, fences[place] as fence from (select ${place}::integer as place offset 0) found offset 0`;
    return `select *, case when place = 0 then 0 else ranks[place] + (${moved}) end as rank from (${stored}) stored offset 0`;
  }

  /** At most `limit` rows in order, from the fence `start`. The ranges to read depend on which of its values are null. */
  #walk(limit: string): string {
    const columns = this.chosen.sort?.columns ?? [];
    const ordering = columns.map(({ column }) => ({ column, descending: false, nullsFirst: false }));
    const labelOf = new Map<object, string>(columns.map(({ column, label }) => [column, label]));
    const fields = this.#labels.map((label) => `(start.fence).${label}`);
    const kindsOfFence = columns.reduce<(string | null)[][]>(
      (kinds, { column }, index) =>
        kinds.flatMap((kind) => [
          [...kind, fields[index] ?? ""],
          ...(column.nullable ? [[...kind, null]] : []),
        ]),
      [[]],
    );
    const ranges = kindsOfFence.flatMap((expressions) => {
      const isOfKind = fields.map((field, index) => `${field} is ${expressions[index] ? "not " : ""}null`);
      return rangesFrom(
        ordering,
        { expressions, inclusive: true },
        (column) => labelOf.get(column) ?? "",
      ).map(({ conditions }) => [...isOfKind, ...conditions].join(" and "));
    });
    const labels = this.#labels.join(", ");
    return this.#limited(
      ["start.place = 0", ...ranges].map(
        (range) => `select ${labels} from ${this.#rows} where ${range} ${this.#order}`,
      ),
      limit,
    );
  }

  /** As in a seek, the second LIMIT makes walking the index look cheaper than a sort. */
  #limited(branches: readonly string[], limit: string): string {
    return `select * from (${branches.map((branch) => `(${branch} limit ${limit})`).join(" union all ")}) branches limit ${limit}`;
  }

  #inGroup(columns: readonly string[]): string[] {
    return [...columns.map((column, part) => is(column, this.values[part] ?? null)), ...this.#gates];
  }

  #written(value: Value, type: string): string | null {
    return typeof value === "string"
      ? this.clauses.writer.value(value, type)
      : value && `(select ${value.sql})`;
  }
}

function is(expression: string, value: string | null): string {
  return value === null ? `${expression} is null` : `${expression} = ${value}`;
}
