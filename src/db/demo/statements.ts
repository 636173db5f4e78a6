import { sql, type SQL } from "drizzle-orm";
import { orderNumbers } from "../citus/sharded.js";
import { ours } from "../schema.js";
import { customers, orderLineDetails, orderLines, orders, products } from "../tables.js";
import { COLOURS, COUNTRIES, GOODS, PLACES, STYLES, TRADES } from "./vocabulary.js";

export const BIG_ORDER = "BIG-1";
const PRODUCTS = GOODS.length * COLOURS.length * STYLES.length;
const CUSTOMERS = 1200;

/** A whole number below `bound` that depends on nothing but its arguments, so every seeding gives the same data. */
function roll(of: string, salt: number, bound: number): SQL {
  return sql.raw(`((hashint8extended(${of}, ${salt}) & 2147483647) % ${bound})::int`);
}

function pick(words: readonly (string | number | null)[], index: SQL): SQL {
  return sql`(${sql.param(words)}::text[])[1 + ${index} % ${words.length}::int]`;
}

/** Stores the products, and keeps their prices and ids at hand. */
export function createCatalogue(): SQL {
  const good = sql`n`;
  const colour = pick(COLOURS, sql`n / ${GOODS.length}::int`);
  const style = pick(STYLES, sql`n / ${GOODS.length * COLOURS.length}::int`);
  const [names, categories, cents] = ([0, 1, 2] as const).map((part) => GOODS.map((entry) => entry[part]));
  return sql`
    create temporary table demo_catalogue on commit drop as
    with goods as materialized (select n, 'SKU-' || (10001 + n) as sku,
           concat_ws(' ', ${style}, ${colour}, ${pick(names ?? [], good)}) as name,
           ${pick(categories ?? [], good)} as category,
           round((${pick(cents ?? [], good)}::int + 25 * ${roll("n", 1, 12)}) / 100.0, 2) as price,
           array_remove(array[
             case when ${roll("n", 2, 4)} = 0 then 'gift' end,
             case when ${roll("n", 3, 6)} = 0 then 'fragile' end,
             case when ${roll("n", 4, 8)} = 0 then 'recycled' end,
             case when ${roll("n", 5, 12)} = 0 then 'clearance' end], null) as tags
    from generate_series(0, ${PRODUCTS - 1}::int) n),
    stored as (
      insert into ${products} (sku, name, category, tags) select sku, name, category, tags from goods order by n
      returning product_id, sku)
    select n, name, price, product_id from goods join stored using (sku)`;
}

export function insertCustomers(): SQL {
  return sql`
    insert into ${customers} (handle, name, email, country, status, created_at, archived_at)
    select 'shop-' || n,
           ${pick(PLACES, roll("n", 6, 1000))} || ' ' || ${pick(TRADES, roll("n", 7, 1000))},
           case when ${roll("n", 8, 10)} > 0 then 'orders@shop-' || n || '.example' end,
           ${pick(COUNTRIES, roll("n", 9, 1200))},
           case when n % 8 = 0 then 'REGISTERED' else 'ACTIVE' end::${ours("customer_status")},
           timestamptz '2024-01-08 09:00Z' + n / 4 * interval '24 hours',
           case when n % 97 = 0 then timestamptz '2026-02-01 12:00Z' end
    from generate_series(1, ${CUSTOMERS}::int) n order by n`;
}

export const insertBigOrder = sql`
  insert into ${orders} (number, status, placed_at, currency, customer_id)
  select ${BIG_ORDER}, 'PAID', '2025-01-06 08:00Z', 'GBP', customer_id from ${customers} where handle = 'shop-1'`;

/** One order in twenty has no customer. */
export function insertOrdinaryOrders(count: number): SQL {
  return sql`
    insert into ${orders} (number, status, placed_at, currency, customer_id)
    select 'SO-' || (10000 + n),
           case when ${roll("n", 10, 25)} = 0 then 'CANCELLED'
                when n + ${roll("n", 11, 2000)} < ${count}::int * 0.9 then 'SHIPPED'
                when ${roll("n", 12, 3)} = 0 then 'OPEN' else 'PAID' end::${ours("order_status")},
           timestamptz '2025-01-06 09:00Z' + n / 2 * interval '173 minutes',
           case when country = 'United Kingdom' or country is null then 'GBP' else 'EUR' end,
           customer_id
    from generate_series(1, ${count}::int) n
    left join ${customers} on handle = 'shop-' || (1 + ${roll("n", 13, CUSTOMERS)}) and ${roll("n", 14, 20)} > 0
    order by n`;
}

export function claimNumbers(count: number): SQL {
  return sql`
    insert into ${orderNumbers} select number, order_id from ${orders}
    where number in (select 'SO-' || (10000 + n) from generate_series(1, ${count}::int) n union all select ${BIG_ORDER}::text)`;
}

export function insertBigOrderLines(from: number, to: number): SQL {
  return insertLines(sql`
    select order_id, placed_at, line_number, line_number::bigint as dice, line_number % 10 < 7 as shipped
    from ${orders}, generate_series(${from}::int, ${to}::int) line_number where number = ${BIG_ORDER}`);
}

/** From 10 to 30 lines each. */
export function insertOrdinaryLines(count: number): SQL {
  return insertLines(sql`
    select order_id, placed_at, line_number, -100::bigint * n - line_number as dice, status = 'SHIPPED' as shipped
    from generate_series(1, ${count}::int) n
    join ${orders} on number = 'SO-' || (10000 + n),
    generate_series(1, 10 + ${roll("n", 15, 21)}) line_number`);
}

/** Some lines are returns, some have a discounted total of their own, and one in fifty has details. */
function insertLines(slots: SQL): SQL {
  return sql`
    with lines as (
      insert into ${orderLines} (order_id, line_number, product_id, description, quantity, unit_price, own_amount, shipped_at)
      select order_id, line_number, product_id,
             case when ${roll("dice", 17, 25)} > 0 then name end,
             quantity, price,
             case when quantity >= 24 and ${roll("dice", 18, 3)} = 0 then round(quantity * price * 0.9, 2) end,
             case when shipped then placed_at + (1 + ${roll("dice", 19, 20)}) * interval '24 hours' end
      from (${slots}) slots
      join demo_catalogue on n = ${roll("dice", 16, PRODUCTS)},
      lateral (select case when ${roll("dice", 20, 60)} = 0 then -1
                           else ('{1,1,1,2,2,3,4,6,6,12,12,24,48}'::int[])[1 + ${roll("dice", 21, 13)}] end) q (quantity)
      order by order_id, line_number
      returning order_id, line_number)
    insert into ${orderLineDetails} (order_id, line_number, position, name, value)
    select order_id, line_number, position, name, value
    from lines, lateral (values
      (1, 'Batch', 'B' || (2400 + ${roll("line_number", 22, 99)})),
      (2, 'Warehouse', (array['North', 'South', 'Dockside'])[1 + ${roll("line_number", 23, 3)}]),
      (3, 'Gift wrap', 'Yes')) detail (position, name, value)
    where line_number % 50 = 2 and position <= 2 + line_number / 50 % 2`;
}
