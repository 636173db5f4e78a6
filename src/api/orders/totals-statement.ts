import { sql, type SQL } from "drizzle-orm";
import { customers, orderLines, orders, products } from "../../db/tables.js";

export interface TotalsRequest {
  readonly by: Grouping | null;
  readonly timeZone: string;
  /** How many groups to keep, from the start of their order or from its end. */
  readonly limit: number;
  readonly fromEnd: boolean;
  readonly perCurrency: boolean;
}

export type Totals = readonly [
  key: string | null,
  label: string | null,
  currency: string | null,
  orderCount: number,
  amount: string,
  netAmount: string | null,
];

/** How each period is labelled, for to_char. */
const PERIODS = { DAY: "YYYY-MM-DD", WEEK: 'IYYY-"W"IW', MONTH: "YYYY-MM", YEAR: "YYYY" };

/** Each gives `key`, `label`, `currency`, `orders`, `amount` and `net` for the groups of `matched`. */
const GROUPS = {
  STATUS: () => ofOrders(sql`status`, sql`status::text`),
  CUSTOMER: () => ofCustomers(sql`handle`, sql`name`),
  COUNTRY: () => ofCustomers(sql`country`, sql`country`),
  PRODUCT: (lines: SQL) => sql`
    select sku as key, name as label, currency, orders, amount, net
    from (${ofLines(lines, sql`product_id`, sql``)}) sums join ${products} using (product_id)`,
  CATEGORY: (lines: SQL) => sql`
    select category as key, category as label, currency, orders, amount, net
    from (${ofLines(lines, sql`category`, sql`join ${products} using (product_id)`)}) sums`,
};

export type Grouping = keyof typeof PERIODS | keyof typeof GROUPS;

/** Selects `Totals` over the orders that `rows` holds for, and over only those of their lines that `onlyLines` holds for. */
export function selectTotals(request: TotalsRequest, rows: SQL, onlyLines: SQL | undefined): SQL {
  const { by, timeZone, limit, fromEnd, perCurrency } = request;
  const lines = sql`(select order_id, product_id, amount from ${orderLines} where ${onlyLines ?? sql`true`}) lines`;
  const whole = sql`
    select order_id, customer_id, status, placed_at, currency, total,
           total - discount - case when tax_included then tax else 0 end as net
    from ${orders} where ${rows}`;
  // An order's discount and tax are not shared out among its lines, so a part of an order has no net amount.
  const inPart = sql`
    select order_id, customer_id, status, placed_at, currency, sum(amount) as total, null::numeric as net
    from (${whole}) whole join ${lines} using (order_id) group by 1, 2, 3, 4, 5`;
  const matched = onlyLines && by !== "PRODUCT" && by !== "CATEGORY" ? inPart : whole;

  const [groups, forwards, backwards] = isPeriod(by)
    ? [ofPeriods(by, timeZone), sql`start, currency`, sql`start desc, currency desc`]
    : [
        by ? GROUPS[by](lines) : ofOrders(sql`1`, sql`null::text`),
        sql`amount desc, key, currency`,
        sql`amount, key desc, currency desc`,
      ];
  return sql`
    with matched as not materialized (${matched})
    select key, label, currency, orders::int, amount, net
    from (select *, row_number() over (${perCurrency ? sql`partition by currency` : sql``}
                                       order by ${fromEnd ? backwards : forwards}) as place
          from (${groups}) groups) placed
    where place <= ${limit} order by ${forwards}`;
}

function isPeriod(by: Grouping | null): by is keyof typeof PERIODS {
  return by !== null && by in PERIODS;
}

/** Cut on the zone's wall clock, so a day may be 23 or 25 hours long. */
function ofPeriods(unit: keyof typeof PERIODS, timeZone: string): SQL {
  return sql`
    select to_char(start, 'YYYY-MM-DD') as key, to_char(start, ${PERIODS[unit]}::text) as label, *
    from (select date_trunc(${unit}::text, placed_at at time zone ${timeZone}::text) as start,
                 currency, count(*) as orders, sum(total) as amount, sum(net) as net
          from matched group by 1, 2) sums`;
}

function ofOrders(group: SQL, key: SQL): SQL {
  return sql`
    select ${key} as key, ${key} as label, currency, count(*) as orders, sum(total) as amount, sum(net) as net
    from matched group by ${group}, currency`;
}

/** Grouping by customer first leaves few rows to join. */
function ofCustomers(key: SQL, label: SQL): SQL {
  return sql`
    select ${key} as key, ${label} as label, currency, sum(orders) as orders, sum(amount) as amount, sum(net) as net
    from (select customer_id, currency, count(*) as orders, sum(total) as amount, sum(net) as net from matched group by 1, 2) sums
    left join ${customers} using (customer_id) group by 1, 2, 3`;
}

/** In two steps, which can both hash, where count(distinct) would sort every line. */
function ofLines(lines: SQL, group: SQL, join: SQL): SQL {
  return sql`
    select ${group}, currency, count(*) as orders, sum(amount) as amount, null::numeric as net
    from (select ${group}, currency, sum(amount) as amount
          from matched join ${lines} using (order_id) ${join} group by 1, 2, order_id) of_order
    group by 1, 2`;
}
