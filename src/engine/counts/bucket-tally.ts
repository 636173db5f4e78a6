import { sql, type SQL } from "drizzle-orm";
import type { Buckets } from "../definition/definition.js";
import { without, type Column, type Model } from "../definition/model.js";
import type { Position } from "../request/cursor.js";
import type { ListRequest } from "../request/list-request.js";
import { columnsOf, reversed, type Ordering } from "../request/ordering.js";
import type { ListClauses } from "../sql/list-clauses.js";
import { conditionFrom, seek } from "../sql/seek.js";
import { literal, type Dialect } from "../sql/statement.js";
import type { Question } from "./marks/choose.js";
import type { Tally } from "./scan-tally.js";

const ALIAS = /^((?:"(?:[^"]|"")+"\.?)+) .*$/s;

/**
 * Counts from one parent's buckets, which spare reading all but the last bucket's rows. Where they cannot be used,
 * the statement gives no row, and the caller scans.
 */
export class BucketTally implements Omit<Tally, "sums"> {
  readonly #clauses: ListClauses;
  readonly #exact: SQL | undefined;
  readonly #width: number;
  readonly #bucket: string;
  readonly #count: string;
  readonly #from: string;

  constructor(clauses: ListClauses, buckets: Buckets) {
    const { dialect } = clauses.writer;
    this.#clauses = clauses;
    this.#exact = buckets.exact;
    this.#width = buckets.width;
    this.#bucket = dialect.column(buckets.bucket);
    this.#count = dialect.column(buckets.count);
    this.#from = `from ${dialect.table(buckets.bucket.table)} where ${clauses.ofParent(buckets.parent).join(" and ")}`;
  }

  count(): string {
    return this.#ifUsable(this.#sum());
  }

  rank(position: Position, inclusive: boolean): string {
    const clauses = this.#clauses;
    const { ordering } = clauses.list;
    const bound = clauses.bound(position, inclusive);
    const bucket = `floor(${bound.expressions[0]}::numeric / ${this.#width})::bigint`;
    const start = { expressions: [this.#firstKey(bucket, ordering)], inclusive: true };
    const within = clauses.from(
      conditionFrom(ordering, start, clauses.name),
      conditionFrom(reversed(ordering), bound, clauses.name),
    );
    const earlier = `${this.#bucket} ${isDescending(ordering) ? ">" : "<"} ${bucket}`;
    const rank = `select (${this.#sum()} and ${earlier}) + (select count(*) ${within})`;
    return this.#ifUsable(rank);
  }

  slice(ordering: Ordering, offset: string, limit: string): string {
    const start = this.#bucketAt(ordering, offset);
    const rows = this.#rowsAt(ordering, this.#clauses.list.columns, offset, limit);
    const slice = `select page.* from (${start}) pagebound_bucket, lateral (${rows}) page`;
    return this.#ifUsable(slice);
  }

  boundaries(size: number): string {
    const { ordering } = this.#clauses.list;
    const step = this.#clauses.writer.value(size, "bigint");
    const first = `greatest(1, (pagebound_bucket.preceding + ${step} - 1) / ${step}) * ${step}`;
    const offsets = `generate_series(${first}, through - 1, ${step}) pagebound_offset`;
    const row = this.#rowsAt(ordering, columnsOf(ordering), "pagebound_offset", "1");
    const buckets = `(${this.#running(ordering)}) pagebound_bucket`;
    const boundaries = `select boundary.* from ${buckets}, ${offsets}, lateral (${row}) boundary order by pagebound_offset`;
    return this.#ifUsable(boundaries);
  }

  #ifUsable(select: string): string {
    const { writer, list } = this.#clauses;
    const exact = this.#exact
      ? ` and (select ${writer.dialect.render(sql`${this.#exact}`.inlineParams(), 0).text})`
      : "";
    return `select * from (${select}) kept where not ${isHiddenSql(writer.dialect, list.model)}${exact}`;
  }

  #sum(): string {
    return `select coalesce(sum(${this.#count}), 0) ${this.#from}`;
  }

  /**
   * The bucket that holds the row at an offset. It is no nearer than if all before it were full, and those up to
   * there are only added up, which takes a quarter of the time of a running sum.
   */
  #bucketAt(ordering: Ordering, offset: string): string {
    const [end, on, before, from, direction] = isDescending(ordering)
      ? ["max", "-", ">", "<=", " desc"]
      : ["min", "+", "<", ">=", ""];
    const nearest = `select ${end}(${this.#bucket}) ${on} ${offset} / ${this.#width} as pagebound_nearest ${this.#from}`;
    const passed = `(${this.#sum()} and ${this.#bucket} ${before} pagebound_nearest)::bigint as pagebound_passed`;
    const running = `${this.#running(ordering, "pagebound_passed")} and ${this.#bucket} ${from} pagebound_nearest`;
    return (
      `select holder.* from (select *, ${passed} from (${nearest}) nearest offset 0) passed, ` +
      `lateral (select * from (${running}) running where through > ${offset} order by bucket${direction} limit 1) holder`
    );
  }

  #running(ordering: Ordering, passed = "0"): string {
    const order = `${this.#bucket}${isDescending(ordering) ? " desc" : ""}`;
    const through = `${passed} + (sum(${this.#count}) over (order by ${order} rows unbounded preceding))::bigint`;
    return `select ${this.#bucket} as bucket, ${through} - ${this.#count} as preceding, ${through} as through ${this.#from}`;
  }

  #rowsAt(ordering: Ordering, columns: readonly Column[], offset: string, limit: string): string {
    const from = {
      expressions: [this.#firstKey("pagebound_bucket.bucket::bigint", ordering)],
      inclusive: true,
    };
    const skip = `(${offset} - pagebound_bucket.preceding)`;
    return seek(this.#clauses, { ordering, columns, from, offset: skip, limit });
  }

  #firstKey(bucket: string, ordering: Ordering): string {
    return `${bucket} * ${this.#width} + ${isDescending(ordering) ? this.#width - 1 : 0}`;
  }
}

/** Buckets serve only a list whose rows are exactly those that they count, and find a row only in the order of the key. */
export function bucketsFor(list: ListRequest, question: Question): Buckets | undefined {
  const { model, underOwnParent, scope, filters } = list;
  const isServed = question === "count" || (question !== "sums" && isInKeyOrder(list));
  return isServed && underOwnParent && !scope && filters.length === 0 ? model.buckets : undefined;
}

/** Buckets also count the rows that row-level security hides. */
export function isHiddenSql(dialect: Dialect, { table }: Model): string {
  return `row_security_active(${literal(dialect.table(table).replace(ALIAS, "$1"))}::regclass)`;
}

function isInKeyOrder({ model, parent, ordering }: ListRequest): boolean {
  return ordering[0]?.column.name === without(model.key, parent)[0]?.name;
}

function isDescending(ordering: Ordering): boolean {
  return ordering.some((term) => term.descending);
}
