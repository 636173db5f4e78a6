import { expect, it } from "@jest/globals";
import fc from "fast-check";
import { anApi } from "../support/api.js";
import { anOrder } from "../support/builders.js";
import { SHARDING } from "../support/citus.js";
import { forAll } from "../support/property.js";

const api = await anApi();
const { sql } = api;
const orders = [await anOrder(api), await anOrder(api), await anOrder(api)];
const product = orders[0]!.product.key;

const order = fc.constantFrom(...orders.map(({ key }) => key));
const span = fc
  .tuple(fc.integer({ min: 1, max: 3000 }), fc.integer({ min: 0, max: 1500 }))
  .map(([from, length]) => [from, from + length]);
const lines = fc
  .tuple(fc.subarray([...orders.map(({ key }) => key)], { minLength: 1 }), span)
  .map(([keys, [from, to]]) => `order_id in (${keys}) and line_number between ${from} and ${to}`);

const insert = fc.tuple(order, span, fc.constantFrom("nothing", "update set quantity = 9")).map(
  ([key, [from, to], action]) => `
    insert into order_lines (order_id, line_number, product_id, quantity, unit_price)
    select ${key}, n, ${product}, n % 5 - 1, n % 7 * 0.15 from generate_series(${from}, ${to}, 17) n
    on conflict (order_id, line_number) do ${action}`,
);
const update = fc
  .tuple(
    fc.oneof(
      fc.constantFrom("quantity = quantity + 1", "own_amount = 0.001", "line_number = line_number + 1031"),
      ...(SHARDING ? [] : [order.map((key) => `order_id = ${key}`)]),
    ),
    lines,
  )
  .map(([change, where]) => `update order_lines set ${change} where ${where}`);
const statement = fc.oneof(
  { arbitrary: insert, weight: 12 },
  { arbitrary: update, weight: 8 },
  { arbitrary: lines.map((where) => `delete from order_lines where ${where}`), weight: 5 },
  // Shards take no TRUNCATE, nor a move of lines to another order.
  { arbitrary: fc.constant("truncate order_lines cascade"), weight: SHARDING ? 0 : 1 },
);
const transaction = fc.record({
  statements: fc.array(statement, { minLength: 1, maxLength: 3 }),
  end: fc.constantFrom("commit", "commit", "rollback"),
});

const DUPLICATE_KEY = "23505";
const DEADLOCK = "40P01";

async function session(transactions: { statements: string[]; end: string }[]) {
  const connection = await sql.reserve();
  try {
    for (const { statements, end } of transactions) {
      await connection`begin`;
      await connection`set local deadlock_timeout = '20ms'`;
      await connection.unsafe(statements.join(";")).catch((error) => {
        if (![DUPLICATE_KEY, DEADLOCK].includes(error.code)) throw error;
      });
      await connection.unsafe(end).catch(() => {});
    }
  } finally {
    connection.release();
  }
}

async function kept() {
  return {
    buckets: await sql`select order_id, bucket, count from order_line_buckets order by 1, 2`.values(),
    totals: await sql`select order_id, trim_scale(total) from orders order by 1`.values(),
  };
}

async function recounted() {
  return {
    buckets:
      await sql`select order_id, line_number >> 10, count(*)::int from order_lines group by 1, 2 order by 1, 2`.values(),
    totals: await sql`
      select order_id, trim_scale(coalesce(sum(amount), 0))
      from orders left join order_lines using (order_id) group by 1 order by 1`.values(),
  };
}

it.each([1, 4])("keeps buckets and totals equal to a recount, with %i sessions writing", async (count) => {
  let mostBuckets = 0;
  const sessions = fc.array(fc.array(transaction, { minLength: 2, maxLength: 4 }), {
    minLength: count,
    maxLength: count,
  });
  await forAll(sessions, 30, async (scripts) => {
    await Promise.all(scripts.map(session));
    const expected = await recounted();
    mostBuckets = Math.max(mostBuckets, expected.buckets.length);

    expect(await kept()).toEqual(expected);
  });
  expect(mostBuckets).toBeGreaterThan(6);
});

it("follows MERGE, a statement that both deletes and inserts, and the deletion of an order", async () => {
  const [a, b] = [await anOrder(api, { lines: 2100 }), await anOrder(api, { lines: 5 })];
  await sql`
    merge into order_lines using generate_series(1000, 3100) n on order_id = ${a.key} and line_number = n
    when matched and n % 2 = 0 then delete when matched then update set quantity = 4
    when not matched then insert (order_id, line_number, product_id, quantity, unit_price)
      values (${a.key}, n, ${product}, 2, 0.5)`;
  await sql`
    with moved as (delete from order_lines where order_id = ${a.key} and line_number < 1024 returning *)
    insert into order_lines (order_id, line_number, product_id, quantity, unit_price)
    select order_id, line_number + 9000, product_id, 2, unit_price from moved`;
  await sql`delete from orders where order_id = ${b.key}`;

  expect(await kept()).toEqual(await recounted());
});
