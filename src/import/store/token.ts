// An update's token: the time of its dry run, and a digest of the files as they were read and of the versions that
// their orders had in the store. The time lets a refusal name an order that has changed since.
import type { TransactionSql } from "postgres";
import { BadInput, shown } from "../refusal.js";

const digestOf = (rows: string): string =>
  `(select sum(hashtextextended(one::text collate "C", 0)) from ${rows} one)`;

/** Adds `file_orders` to what the token stands for. An order counts as it was before any file of this run wrote it. */
export async function seeOrders(tx: TransactionSql): Promise<void> {
  await tx.unsafe(`
    create temporary table if not exists seen_orders (number text collate "C", state text, updated_at timestamptz);
    insert into seen_orders select given.number, row(order_id, version), updated_at
    from file_orders given left join known_orders stored on stored.number = given.number collate "default"
    where not exists (select from seen_orders where number = given.number);
    insert into seen_orders (state) select row(${["file_orders", "staged_products", "priced_lines"].map(digestOf).join(", ")})`);
}

/** This run's token. Refuses if one was `given` that stands for anything else. */
export async function tokenOf(tx: TransactionSql, given: string | undefined): Promise<string> {
  const [time = "", expected] = given?.split("-") ?? [];
  const [{ now, digest, changed }] = await tx<[{ now: number; digest: string; changed: string | null }]>`
    select floor(extract(epoch from now()) * 1000)::float8 as now,
           left(encode(sha256(${tx.unsafe(digestOf("seen_orders"))}::text::bytea), 'hex'), 16) as digest,
           min(number) filter (where extract(epoch from updated_at) * 1000 >= ${parseInt(time, 36) || Infinity}::float8) as changed
    from seen_orders`;
  await tx`drop table pg_temp.seen_orders`;
  if (given === undefined || digest === expected) return `${now.toString(36)}-${digest}`;
  const what = changed === null ? "The file, its options or one of its orders" : `Order ${shown(changed)}`;
  throw new BadInput({
    cause: `${what} has changed since the dry run, so nothing was stored.`,
    example: changed ?? given,
    answers: [{ option: "dryRun", value: "true" }],
    advice: "Check the file again, for a new token.",
  });
}
