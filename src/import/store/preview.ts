import type { TransactionSql } from "postgres";
import type { OrderUpdate, Preview, SampleLine } from "../report.js";

const SAMPLE_LINES = 5;
const UPDATES_NAMED = 20;

export type UpdatePreview = Pick<Preview, "updates" | "removedLines">;

const inUtc = (moment: string): string =>
  `to_char(${moment} at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"')`;

/** What a file may change in an order itself, as SQL for the stored value and for the file's. */
const VALUES = {
  status: ["lower(stored.status::text)", "lower(given.status::text)"],
  date: [inUtc("stored.placed_at"), inUtc("given.placed_at")],
  customer: ["buyer.handle", "given.handle"],
  currency: ["stored.currency", "given.currency"],
  discount: ["trim_scale(stored.discount)", "trim_scale(given.discount)"],
  shipping: ["trim_scale(stored.shipping)", "trim_scale(given.shipping)"],
  tax: ["trim_scale(stored.tax)", "trim_scale(given.tax)"],
  "tax included": ["stored.tax_included", "given.tax_included"],
};

/** Needs `line_pairs`, and the orders as they were before the update. */
export async function previewUpdates(tx: TransactionSql): Promise<UpdatePreview> {
  const pairs = Object.entries(VALUES).map(
    ([name, [from, to]]) => `('${name}', ${from}::text collate "C", ${to}::text collate "C")`,
  );
  const rows = await tx.unsafe<(OrderUpdate & { total: number })[]>(`
    with counted as (
      select order_id, number, count(*) filter (where pair.file_line is null and line_number is not null)::int as removed,
             count(pair.file_line) filter (where line_number is not null)::int as changed,
             count(pair.file_line) filter (where line_number is null)::int as added
      from changed_orders left join line_pairs pair using (order_id) group by order_id, number)
    select named.number, removed, changed, added, (select sum(removed)::int from counted) as total,
           (select coalesce(json_agg(value), '[]') from (values ${pairs.join(", ")}) value (name, "from", "to")
            where "to" is not null and "to" is distinct from "from") as "values"
    from (select * from counted order by removed desc, order_id limit ${UPDATES_NAMED}) named
    join file_orders given using (number) join known_orders stored using (order_id)
    left join known_customers buyer using (customer_id)
    order by removed desc, order_id`);
  return {
    removedLines: rows[0]?.total ?? 0,
    updates: rows.map(({ number, removed, changed, added, values }) => ({
      number,
      removed,
      changed,
      added,
      values,
    })),
  };
}

/** Of the written orders, once they are stored. */
export async function previewOrders(
  tx: TransactionSql,
  pricedLines: string,
): Promise<Omit<Preview, keyof UpdatePreview>> {
  const [placed] = await tx.unsafe<{ first: string; last: string }[]>(`
    select ${inUtc("min(placed_at)")} as first, ${inUtc("max(placed_at)")} as last
    from written_orders join known_orders using (order_id) having count(*) > 0`);
  const sample = await tx.unsafe<SampleLine[]>(`
    select line.number, ${inUtc("stored.placed_at")} as "placedAt", coalesce(given.name, given.handle) as customer,
           stored.currency, sku, trim_scale(quantity)::text as quantity, trim_scale(unit_price)::text as "unitPrice",
           trim_scale(amount)::text as amount
    from (select order_id, number, file_line, sku, quantity, unit_price, amount
          from ${pricedLines} priced join written_orders using (number) order by file_line limit ${SAMPLE_LINES}) line
    join file_orders given using (number) join known_orders stored using (order_id)
    order by line.file_line`);
  return { placed: placed ?? null, sample: [...sample] };
}
