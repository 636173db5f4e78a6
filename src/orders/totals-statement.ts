import { sql, type SQL } from "drizzle-orm";
import { customers, orderLines, orders, products } from "../db/tables.js";

export interface TotalsRequest {
  readonly by: Grouping | null;
  readonly timeZone: string;
  readonly first: number;
}

export type Totals = readonly [
  key: string | null,
  label: string | null,
  currency: string | null,
  orderCount: number,
  amount: string,
];

/** How each period is labelled, for to_char. */
const PERIODS = { DAY: "YYYY-MM-DD", WEEK: 'IYYY-"W"IW', MONTH: "YYYY-MM", YEAR: "YYYY" };

/** Each gives `key`, `label`, `currency`, `orders` and `amount` for the groups of `matched`. */
const GROUPS = {
  STATUS: ofOrders(sql`status`, sql`status::text`),
  CUSTOMER: ofCustomers(sql`handle`, sql`name`),
  COUNTRY: ofCustomers(sql`country`, sql`country`),
  PRODUCT: sql`
    select sku as key, name as label, currency, orders, amount
    from (${ofLines(sql`product_id`, sql``)}) sums join ${products} using (product_id)`,
  CATEGORY: sql`
    select category as key, category as label, currency, orders, amount
    from (${ofLines(sql`category`, sql`join ${products} using (product_id)`)}) sums`,
};

export type Grouping = keyof typeof PERIODS | keyof typeof GROUPS;

/** Selects `Totals` over the orders that `rows` holds for. */
export function selectTotals({ by, timeZone, first }: TotalsRequest, rows: SQL): SQL {
  const matched = sql`select order_id, customer_id, status, placed_at, currency, total from ${orders} where ${rows}`;
  const [groups, order] = isPeriod(by)
    ? [ofPeriods(by, timeZone), sql`start`]
    : [by ? GROUPS[by] : ofOrders(sql`1`, sql`null::text`), sql`amount desc, key`];
  return sql`
    with matched as not materialized (${matched})
    select key, label, currency, orders::int, amount from (${groups}) groups
    order by ${order}, currency limit ${first}`;
}

function isPeriod(by: Grouping | null): by is keyof typeof PERIODS {
  return by !== null && by in PERIODS;
}

/** Cut on the zone's wall clock, so a day may be 23 or 25 hours long. */
function ofPeriods(unit: keyof typeof PERIODS, timeZone: string): SQL {
  return sql`
    select to_char(start, 'YYYY-MM-DD') as key, to_char(start, ${PERIODS[unit]}::text) as label, *
    from (select date_trunc(${unit}::text, placed_at at time zone ${timeZone}::text) as start,
                 currency, count(*) as orders, sum(total) as amount
          from matched group by 1, 2) sums`;
}

function ofOrders(group: SQL, key: SQL): SQL {
  return sql`
    select ${key} as key, ${key} as label, currency, count(*) as orders, sum(total) as amount
    from matched group by ${group}, currency`;
}

/** Grouping by customer first leaves few rows to join. */
function ofCustomers(key: SQL, label: SQL): SQL {
  return sql`
    select ${key} as key, ${label} as label, currency, sum(orders) as orders, sum(amount) as amount
    from (select customer_id, currency, count(*) as orders, sum(total) as amount from matched group by 1, 2) sums
    left join ${customers} using (customer_id) group by 1, 2, 3`;
}

/** In two steps, which can both hash, where count(distinct) would sort every line. */
function ofLines(group: SQL, join: SQL): SQL {
  return sql`
    select ${group}, currency, count(*) as orders, sum(amount) as amount
    from (select ${group}, currency, sum(amount) as amount
          from matched join ${orderLines} using (order_id) ${join} group by 1, 2, order_id) of_order
    group by 1, 2`;
}
