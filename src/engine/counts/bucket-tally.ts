import type { Buckets } from "../definition/definition.js";
import { without, type Column } from "../definition/model.js";
import type { Position } from "../request/cursor.js";
import type { ListRequest } from "../request/list-request.js";
import { columnsOf, reversed, type Ordering } from "../request/ordering.js";
import type { ListClauses } from "../sql/list-clauses.js";
import { conditionFrom, seek } from "../sql/seek.js";
import { literal, UNLIMITED } from "../sql/statement.js";
import type { Tally } from "./tally.js";

const ALIAS = /^((?:"(?:[^"]|"")+"\.?)+) .*$/s;

/** Counts from one parent's buckets, which spare reading all but the last bucket's rows. */
export class BucketTally implements Tally {
  readonly #clauses: ListClauses;
  /** For what buckets cannot tell: places in any order but theirs. */
  readonly #otherwise: Tally;
  readonly #inKeyOrder: boolean;
  readonly #width: number;
  readonly #bucket: string;
  readonly #count: string;
  readonly #from: string;

  constructor(clauses: ListClauses, buckets: Buckets, otherwise: Tally) {
    const { dialect } = clauses.writer;
    this.#clauses = clauses;
    this.#otherwise = otherwise;
    this.#inKeyOrder = isInKeyOrder(clauses.list);
    this.#width = buckets.width;
    this.#bucket = dialect.column(buckets.bucket);
    this.#count = dialect.column(buckets.count);
    this.#from = `from ${dialect.table(buckets.bucket.table)} where ${clauses.ofParent(buckets.parent).join(" and ")}`;
  }

  count(upTo: number): string {
    // With a LIMIT the scan looks cheap, and so does not start the JIT compiler where it never runs.
    return this.#unlessHidden(this.#sum(), this.#otherwise.count(Math.min(upTo, UNLIMITED)));
  }

  rank(position: Position, inclusive: boolean): string {
    if (!this.#inKeyOrder) return this.#otherwise.rank(position, inclusive);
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
    return this.#unlessHidden(rank, this.#otherwise.rank(position, inclusive));
  }

  slice(ordering: Ordering, offset: string, limit: string): string {
    if (!this.#inKeyOrder) return this.#otherwise.slice(ordering, offset, limit);
    const start = this.#bucketAt(ordering, offset);
    const rows = this.#rowsAt(ordering, this.#clauses.list.columns, offset, limit);
    const slice = `select page.* from (${start}) pagebound_bucket, lateral (${rows}) page`;
    return this.#unlessHidden(slice, this.#otherwise.slice(ordering, offset, limit));
  }

  boundaries(size: number, most: number): string {
    // For slices smaller than a bucket, one pass over the keys is less work than a skip for each.
    if (!this.#inKeyOrder || size < this.#width) return this.#otherwise.boundaries(size, most);
    const { ordering } = this.#clauses.list;
    const step = this.#clauses.writer.value(size, "bigint");
    const first = `greatest(1, (pagebound_bucket.preceding + ${step} - 1) / ${step}) * ${step}`;
    const offsets = `generate_series(${first}, through - 1, ${step}) pagebound_offset`;
    const row = this.#rowsAt(ordering, columnsOf(ordering), "pagebound_offset", "1");
    const buckets = `(${this.#running(ordering)}) pagebound_bucket`;
    const boundaries = `select boundary.* from ${buckets}, ${offsets}, lateral (${row}) boundary order by pagebound_offset`;
    return this.#unlessHidden(boundaries, this.#otherwise.boundaries(size, most));
  }

  /** Buckets also count the rows that row-level security hides. Only one of the two branches runs. */
  #unlessHidden(kept: string, scanned: string): string {
    const { writer, list } = this.#clauses;
    const table = writer.dialect.table(list.model.table).replace(ALIAS, "$1");
    const hidden = `row_security_active(${literal(table)}::regclass)`;
    return `select * from (${kept}) kept where not ${hidden} union all select * from (${scanned}) scanned where ${hidden}`;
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

/** Buckets serve only a list whose rows are exactly those that they count. */
export function bucketsFor({ model, underOwnParent, scope, filters }: ListRequest): Buckets | undefined {
  return underOwnParent && !scope && filters.length === 0 ? model.buckets : undefined;
}

export function isInKeyOrder({ model, parent, ordering }: ListRequest): boolean {
  return ordering[0]?.column.name === without(model.key, parent)[0]?.name;
}

function isDescending(ordering: Ordering): boolean {
  return ordering.some((term) => term.descending);
}
