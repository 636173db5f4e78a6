import type { Position } from "../cursor.js";
import type { ListBuckets } from "../list.js";
import type { Column } from "../model.js";
import { reversed, type Ordering } from "../sort.js";
import { conditionFrom } from "./ranges.js";
import type { Scan } from "./scan.js";
import { seek } from "./seek.js";

/** Counts and offsets from one parent's buckets, which spare reading all but the last bucket's rows. */
export class BucketScan {
  readonly #scan: Scan;
  readonly #width: number;
  readonly #bucket: string;
  readonly #count: string;
  readonly #from: string;

  constructor(scan: Scan, buckets: ListBuckets) {
    const { statement } = scan;
    this.#scan = scan;
    this.#width = buckets.width;
    this.#bucket = statement.column(buckets.bucket);
    this.#count = statement.column(buckets.count);
    this.#from = `from ${statement.table(buckets.bucket.table)} where ${scan.ofParent(buckets.parent).join(" and ")}`;
  }

  count(): string {
    return `select coalesce(sum(${this.#count}), 0) ${this.#from}`;
  }

  /** How many rows precede a position, with the one at it if `inclusive`. */
  rank(position: Position, inclusive: boolean): string {
    const scan = this.#scan;
    const { ordering } = scan.list;
    const name = (column: Column): string => scan.name(column);
    const bound = scan.bound(position, inclusive);
    const bucket = `floor(${bound.expressions[0]}::numeric / ${this.#width})::bigint`;
    const start = { expressions: [this.#firstKey(bucket, ordering)], inclusive: true };
    const within = scan.from(
      conditionFrom(ordering, start, name),
      conditionFrom(reversed(ordering), bound, name),
    );
    const earlier = `${this.#bucket} ${isDescending(ordering) ? ">" : "<"} ${bucket}`;
    return `select (${this.count()} and ${earlier}) + (select count(*) ${within})`;
  }

  /** `limit` rows from an offset. */
  slice(ordering: Ordering, offset: string, limit: string): string {
    const start = `select * from (${this.#running(ordering)}) running where through > ${offset} order by ${
      isDescending(ordering) ? "bucket desc" : "bucket"
    } limit 1`;
    const rows = this.#rowsAt(ordering, this.#scan.list.layout.columns, offset, limit);
    return `select page.* from (${start}) pagebound_bucket, lateral (${rows}) page`;
  }

  /** The key of the row that follows each `size` rows. */
  boundaries(size: string): string {
    const { ordering } = this.#scan.list;
    const first = `greatest(1, (pagebound_bucket.preceding + ${size} - 1) / ${size}) * ${size}`;
    const row = this.#rowsAt(
      ordering,
      ordering.map(({ column }) => column),
      "pagebound_offset",
      "1",
    );
    return (
      `select boundary.* from (${this.#running(ordering)}) pagebound_bucket, ` +
      `generate_series(${first}, through - 1, ${size}) pagebound_offset, lateral (${row}) boundary order by pagebound_offset`
    );
  }

  #running(ordering: Ordering): string {
    const order = `${this.#bucket}${isDescending(ordering) ? " desc" : ""}`;
    const through = `(sum(${this.#count}) over (order by ${order} rows unbounded preceding))::bigint`;
    return `select ${this.#bucket} as bucket, ${through} - ${this.#count} as preceding, ${through} as through ${this.#from}`;
  }

  #rowsAt(ordering: Ordering, columns: readonly Column[], offset: string, limit: string): string {
    const from = {
      expressions: [this.#firstKey("pagebound_bucket.bucket::bigint", ordering)],
      inclusive: true,
    };
    return seek(this.#scan, {
      ordering,
      columns,
      from,
      offset: `(${offset} - pagebound_bucket.preceding)`,
      limit,
    });
  }

  #firstKey(bucket: string, ordering: Ordering): string {
    return `${bucket} * ${this.#width} + ${isDescending(ordering) ? this.#width - 1 : 0}`;
  }
}

function isDescending(ordering: Ordering): boolean {
  return ordering.some((term) => term.descending);
}
