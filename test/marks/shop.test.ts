import { expect, it } from "@jest/globals";
import fc from "fast-check";
import { markedConnections } from "../../src/api/connections.js";
import { check } from "../../src/db/check.js";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aCustomer } from "../support/builders.js";
import { forAll } from "../support/property.js";
import { aLargeShop, jumpByScan, jumpThrough, LISTS, viewsOf } from "./shop.js";
import { runTransactions } from "./transactions.js";

const database = await aLargeShop(7000, 4000);
const { db, sql } = database;
const api = await anApi(WITH_AUTH, database);
const staff = await api.asStaff();

const BIG = LISTS.lines.where;
const span = fc
  .tuple(fc.integer({ min: 2, max: 4000 }), fc.oneof(fc.nat(3), fc.nat(300), fc.nat(1300)))
  .map(([from, length]) => [from, from + length] as const);
const WRITES: ((from: number, to: number) => string)[] = [
  (from, to) =>
    `update order_lines set quantity = quantity % 9 + 1, shipped_at = null where ${BIG} and line_number between ${from} and ${to}`,
  (from, to) =>
    `delete from order_lines where ${BIG} and line_number between ${from} and ${to} and line_number % 3 = 0`,
  (from, to) => `
    insert into order_lines (order_id, line_number, product_id, quantity, unit_price, shipped_at)
    select order_id, n * 2, n % 50 + 1, n % 5, n % 31, now() from orders, generate_series(${from}, ${to}) n where ${BIG}
    on conflict (order_id, line_number) do update set unit_price = excluded.unit_price`,
  (from, to) => `
    insert into orders (number) select 'X-' || n * 2 from generate_series(${from}, ${to}) n
    on conflict (number) do update set status = 'PAID', placed_at = orders.placed_at + '1 day'`,
  (from, to) => `delete from orders where order_id between ${from} and ${to} and order_id % 3 = 0`,
  (from, to) =>
    `update customers set country = 'Éire', archived_at = case when archived_at is null then now() end where customer_id between ${from} and ${to}`,
  (from, to) =>
    `update products set name = reverse(name), category = nullif(category, 'Group 1') where product_id between ${from} and ${to}`,
];
const transaction = fc.record({
  statements: fc.array(
    fc.tuple(fc.constantFrom(...WRITES), span).map(([write, bounds]) => write(...bounds)),
    { minLength: 1, maxLength: 2 },
  ),
  end: fc.constantFrom("commit", "commit", "commit", "rollback"),
});
const sessions = fc.array(fc.array(transaction, { minLength: 1, maxLength: 3 }), {
  minLength: 3,
  maxLength: 3,
});
const place = fc.record({
  direction: fc.constantFrom("ASC", "DESC"),
  nulls: fc.constantFrom("FIRST", "LAST"),
  page: fc.integer({ min: 1, max: 500 }),
});

async function summaries() {
  const { order } = await staff.query(
    '{ order(number: "BIG-1") { total orderLines { summary { quantity amount distinctProducts } } } }',
  );
  const [scanned] = await sql.unsafe(`
    select sum(quantity)::text as quantity, trim_scale(sum(amount))::text as amount, count(distinct product_id)::int as "distinctProducts"
    from order_lines where ${BIG}`);
  return [order, { total: scanned!.amount, orderLines: { summary: scanned } }];
}

it("counts, jumps and sums as a scan does in every sort, after concurrent writes", async () => {
  await forAll(fc.tuple(sessions, place), 8, async ([scripts, where]) => {
    await Promise.all(scripts.map((script) => runTransactions(sql, script)));
    const jumps = Object.values(LISTS)
      .flatMap(viewsOf)
      .map((view) => ({ ...view, ...where }));
    const [kept, scanned] = await summaries();

    for (const jump of jumps)
      expect(await jumpThrough(staff, jump)).toEqual(await jumpByScan(database, jump));
    expect(kept).toEqual(scanned);
  });

  for await (const finding of check(db, markedConnections, false))
    expect(finding).toMatchObject({ wrong: 0 });
});

it("counts and numbers a customer's own rows alone", async () => {
  const customer = await api.asCustomer("shop-1");
  const jumps = viewsOf({ ...LISTS.orders, where: "customer_id = 1" }).map((view) => ({
    ...view,
    direction: "DESC",
    nulls: "LAST",
    page: 9999,
  }));

  for (const jump of jumps)
    expect(await jumpThrough(customer, jump)).toEqual(await jumpByScan(database, jump));
  expect(await customer.query("{ customers { totalCount } }")).toEqual({ customers: { totalCount: 1 } });
});

it("places another's cursor among a customer's own orders alone", async () => {
  const query = `query ($after: String) { orders(first: 10, after: $after, orderBy: [{ field: NUMBER }]) {
    totalCount pagination { offset pageCount currentPage } pageInfo { hasPreviousPage } } }`;
  const { orders } = await staff.query(
    "{ orders(first: 10, page: 200, orderBy: [{ field: NUMBER }]) { pageInfo { endCursor } } }",
  );

  expect(
    await (
      await api.asCustomer((await aCustomer(api, { handle: "newcomer" })).handle)
    ).query(query, { after: orders.pageInfo.endCursor }),
  ).toEqual({
    orders: {
      totalCount: 0,
      pagination: { offset: 0, pageCount: 0, currentPage: 1 },
      pageInfo: { hasPreviousPage: false },
    },
  });
});
