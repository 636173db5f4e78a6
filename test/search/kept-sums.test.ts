import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { expect, it } from "@jest/globals";
import fc from "fast-check";
import type { TransactionSql } from "postgres";
import { anApi } from "../support/api.js";
import { anOrder, aProduct } from "../support/builders.js";
import { SHARDING } from "../support/citus.js";
import { forAll } from "../support/property.js";

const api = await anApi();
const { sql } = api;
await aProduct(api, { name: "Teal Mug", category: "Kitchen" });
await aProduct(api, { name: "Lamp", category: "Lighting" });
await aProduct(api, { name: "Box" });

/** Shards keep no wordings. */
const wordingFaults = SHARDING ? "0" : "order_line_wordings_faults()::int";
const faults = async () =>
  (await sql.unsafe(`select order_line_sums_faults()::int, ${wordingFaults}`).values())[0];

/** Few values, so that writers meet, and line numbers on both sides of the first that is summed. */
const aWrite = fc.record({
  kind: fc.constantFrom(
    ...(
      [
        "upsert",
        "upsert",
        "upsert",
        "copy",
        "reword",
        "weigh",
        "move",
        "delete",
        "dropOrder",
        "truncate",
      ] as const
    ).filter((kind) => !SHARDING || (kind !== "move" && kind !== "truncate")),
  ),
  order: fc.integer({ min: 1, max: 2 }),
  from: fc.integer({ min: 1018, max: 1030 }),
  product: fc.integer({ min: 1, max: 3 }),
  description: fc.constantFrom(null, "", "teal lid", "TEAL LID", "Crème", "long ".repeat(2000)),
  quantity: fc.integer({ min: -2, max: 3 }),
  rolledBack: fc.constantFrom(false, false, false, true),
});
type Write = typeof aWrite extends fc.Arbitrary<infer Value> ? Value : never;

async function write(tx: TransactionSql, { kind, order, from, product, description, quantity }: Write) {
  const some = tx`order_id = ${order} and line_number between ${from} and ${from + 3}`;
  const statements = {
    upsert: () => tx`
      insert into order_lines (order_id, line_number, product_id, description, quantity, unit_price)
      select ${order}, n, 1 + (n + ${product}) % 3, ${description}, ${quantity}, n / 100.0
      from generate_series(${from}::int, ${from + 5}::int) n
      on conflict (order_id, line_number) do update set quantity = excluded.quantity, product_id = excluded.product_id`,
    copy: async () =>
      pipeline(
        Readable.from([`${order}\t${from + 100}\t${product}\t${description ?? "\\N"}\t${quantity}\t2.5\n`]),
        await tx`copy order_lines (order_id, line_number, product_id, description, quantity, unit_price) from stdin`.writable(),
      ),
    reword: () => tx`update order_lines set description = ${description} where ${some}`,
    weigh: () => tx`update order_lines set quantity = 0.354 where ${some}`,
    move: () =>
      tx`update order_lines set order_id = 3 - order_id, line_number = line_number + 7 where ${some}`,
    delete: () => tx`delete from order_lines where ${some}`,
    dropOrder: () => tx`delete from orders where order_id = ${order}`,
    truncate: () => tx`truncate order_lines cascade`,
  };
  await statements[kind]();
}

const ROLLED_BACK = new Error("Rolled back.");
/** A taken line number, a deleted order, a deadlock. By their words, since Citus drops the code of a COPY's error. */
const CLASH = /violates (unique|foreign key) constraint|deadlock/;

async function writeInTurn(writes: Write[]) {
  for (const one of writes) {
    const writing = sql.begin(async (tx) => {
      await tx`set local deadlock_timeout = '20ms'`;
      await tx`insert into orders (order_id, number) values (1, 'K-1'), (2, 'K-2') on conflict do nothing`;
      await write(tx, one);
      if (one.rolledBack) throw ROLLED_BACK;
    });
    await writing.catch((error: unknown) => {
      if (error !== ROLLED_BACK && !CLASH.test(String(error))) throw error;
    });
  }
}

/** Each filter, and what a scan takes it to mean. */
const FILTERS: [object | null, string][] = [
  [null, "true"],
  [{ search: "teal" }, "name = 'Teal Mug' or description in ('teal lid', 'TEAL LID')"],
  [{ search: "creme lamp" }, "name = 'Lamp' and description = 'Crème'"],
  [{ description: { contains: "L l" } }, "description in ('teal lid', 'TEAL LID')"],
  [{ description: { isNull: true } }, "description is null"],
  [{ description: { eq: "" } }, "description = ''"],
  [{ product: { category: { eq: "Kitchen" } } }, "category = 'Kitchen'"],
  [{ product: { sku: { eq: "none" } } }, "false"],
  [{ not: { product: { sku: { eq: "none" } } } }, "true"],
  [{ search: "long", quantity: { gt: 0 } }, "description like 'long%' and quantity > 0"],
];

async function answered([filter]: (typeof FILTERS)[number]) {
  const { orders, having } = await api.query(
    `query ($filter: OrderLineFilter, $line: OrderLineFilter) {
      orders { nodes { id orderLines(filter: $filter) { totalCount summary { quantity amount distinctProducts } } } }
      having: orders(filter: { hasLine: $line }) { nodes { id } } }`,
    { filter, line: filter ?? {} },
  );
  const ids = having.nodes.map(({ id }: { id: string }) => id);
  return orders.nodes.map(({ id, orderLines }: { id: string; orderLines: object }) => ({
    ...orderLines,
    hasLine: ids.includes(id),
  }));
}

async function scanned([, condition]: (typeof FILTERS)[number]) {
  const rows = await sql.unsafe(`
    select count(line_number)::int as "totalCount", count(distinct product_id)::int as "distinctProducts",
           trim_scale(coalesce(sum(quantity), 0)) as quantity,
           trim_scale(coalesce(sum(amount), 0)) as amount
    from orders left join (select * from order_lines join products using (product_id) where ${condition}) lines using (order_id)
    group by order_id order by order_id`);
  return rows.map(({ totalCount, ...summary }) => ({ totalCount, summary, hasLine: totalCount > 0 }));
}

it("counts and sums as a scan does, after any writes from three connections", async () => {
  const writers = fc.array(fc.array(aWrite, { minLength: 2, maxLength: 5 }), { minLength: 3, maxLength: 3 });

  await forAll(writers, 15, async (all) => {
    await Promise.all(all.map(writeInTurn));

    expect(await Promise.all(FILTERS.map(answered))).toEqual(await Promise.all(FILTERS.map(scanned)));
    expect(await faults()).toEqual([0, 0]);
  });
  await sql`delete from orders`;
});

it("lets two writers give one product the same new wording without waiting", async () => {
  const [first, second] = [await anOrder(api, { lines: 1 }), await anOrder(api, { lines: 1 })];
  const reword = (tx: TransactionSql, { key }: { key: string }) =>
    tx`update order_lines set product_id = 1, description = 'Brand new' where order_id = ${key}`;

  await sql.begin(async (open) => {
    await reword(open, first);
    await sql.begin((tx) => reword(tx, second));
  });

  expect(await second.lineNumbers({ filter: { search: "brand" } })).toEqual([1]);
});

it("fails a writer whose old snapshot trusts a wording that a rebuild has cleared", async () => {
  const order = await anOrder(api, { lines: [{ description: "Fleeting" }] });
  await order.deleteLine(1);

  const writing = sql.begin("isolation level repeatable read", async (tx) => {
    await tx`select from orders`;
    await sql`select rebuild_order_line_wordings()`;
    await tx`
      insert into order_lines (order_id, line_number, product_id, description, quantity, unit_price)
      values (${order.key}, 2, ${order.product.key}, 'Fleeting', 1, 1)`;
  });

  await expect(writing).rejects.toMatchObject({ code: "40001" });
});

it("finds and mends sums and wordings that were written with the triggers off", async () => {
  const order = await anOrder(api, { lines: 1030 });
  await sql.begin(async (tx) => {
    await tx`set local session_replication_role = replica`;
    await tx`update order_lines set description = 'Unseen' where order_id = ${order.key} and line_number = 1030`;
  });
  expect(await faults()).toEqual([2, 1]);
  const unseen = await api.query(
    '{ orders(filter: { hasLine: { description: { eq: "Unseen" } } }) { totalCount } }',
  );
  expect(unseen.orders.totalCount).toBe(1);

  await sql`select rebuild_order_line_sums(), rebuild_order_line_wordings()`;

  expect(await faults()).toEqual([0, 0]);
  expect(await order.lineNumbers({ filter: { search: "unseen" } })).toEqual([1030]);
});
