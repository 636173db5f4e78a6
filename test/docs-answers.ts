import type { Sql } from "postgres";
import { range } from "./support/builders.js";

const LINES = `order_lines join orders using (order_id) join products using (product_id)`;
const BIG = `${LINES} where number = 'BIG-1'`;

const rows = async (sql: Sql, select: string) => [...(await sql.unsafe(select))];
const row = async (sql: Sql, select: string) => (await rows(sql, select))[0]!;
const count = async (sql: Sql, from: string) => (await row(sql, `select count(*)::int from ${from}`)).count;
const decimal = (expression: string) => `trim_scale(${expression})::text`;
const numbered = (from: number, to: number) => range(from, to).map((lineNumber) => ({ lineNumber }));
const ofBig = (orderLines: object) => ({ order: { orderLines } });

/**
 * What the manual's examples have to answer, by a part of their text. Each answer is a constant, or comes from plain
 * SQL just after the example has run. BIG-1 has 3,000 lines here, so page 19,980 is its last.
 */
export const ANSWERS: Record<string, (sql: Sql) => Promise<Record<string, unknown>>> = {
  "page: 19980": async () => ofBig({ totalCount: 3000, nodes: numbered(2951, 3000) }),

  "first: 50, after: $after) { edges": async () =>
    ofBig({ edges: numbered(1, 50).map((node) => ({ node })), pageInfo: { hasNextPage: true } }),

  "field: SHIPPED_AT, direction: DESC, nulls: LAST": async (sql) =>
    ofBig({
      nodes: await rows(
        sql,
        `select line_number as "lineNumber" from ${BIG} order by shipped_at desc nulls last, 1 desc limit 20`,
      ),
    }),

  "intervals(size: 250000)": async () => ofBig({ intervals: [{ after: null, before: null, count: 3000 }] }),

  "quantity: { lt: 0 } }) { summary": async (sql) =>
    ofBig({
      summary: await row(
        sql,
        `select ${decimal("sum(amount)")} as amount, count(distinct product_id)::int as "distinctProducts"
         from ${BIG} and quantity < 0`,
      ),
    }),

  "orders(first: 100) { nodes { number orderLines(first: 100)": async (sql) => ({
    orders: {
      nodes: await rows(
        sql,
        `select number, json_build_object('totalCount', count(*)) as "orderLines"
         from ${LINES} group by order_id, number order by order_id limit 100`,
      ),
    },
  }),

  "query GiftOrders": async (sql) => ({
    orders: {
      nodes: await rows(
        sql,
        `select number, ${decimal("o.total")} as total from orders o join customers using (customer_id)
         where o.status in ('PAID', 'SHIPPED') and country in ('France', 'Germany')
           and order_id in (select order_id from ${LINES} where quantity >= 6 and 'gift' = any (tags))
         order by o.total desc, order_id desc limit 20`,
      ),
    },
  }),

  "{ not: { customer: {} } }": async (sql) => ({
    orders: {
      nodes: await rows(
        sql,
        `select number from orders where status = 'OPEN' or customer_id is null order by order_id limit 10`,
      ),
    },
  }),

  'search: "mug creme"': async (sql) => ({
    products: {
      nodes: await rows(
        sql,
        `select name from products where name ~* 'mug' and name ~* 'cr[eè]me' order by product_id limit 10`,
      ),
    },
    orders: {
      totalCount: await count(
        sql,
        `orders where order_id in (select order_id from ${LINES} where name ~* 'teal' and name ~* 'lantern')`,
      ),
    },
  }),

  "bestSellers: totals(by: PRODUCT, first: 5)": async (sql) => ({
    orders: {
      bestSellers: await rows(
        sql,
        `select label, currency, ${decimal("amount")} as amount
         from (select name as label, currency, sum(amount) as amount,
                      row_number() over (partition by currency order by sum(amount) desc, sku) as place
               from ${LINES} where status <> 'CANCELLED' and placed_at >= '2025-01-01 00:00+01'
               group by sku, name, currency) ranked
         where place <= 5 order by currency, place`,
      ),
    },
  }),

  'quantity: 0.354, unitPrice: "12.99"': async (sql) => ({
    createOrder: {
      order: {
        ...(await row(sql, `select number from orders order by order_id desc limit 1`)),
        total: "35.19846",
        grandTotal: "40.14846",
      },
    },
  }),

  "setOrderStatus(id: $order, status: SHIPPED)": async () => ({
    setOrderStatus: { order: { status: "SHIPPED" } },
  }),

  'input: { discount: "5" }': async (sql) => ({
    updateOrder: {
      order: await row(
        sql,
        `select ${decimal("total - 5")} as "grandTotal", version from orders where order_id = 3`,
      ),
    },
  }),
};
