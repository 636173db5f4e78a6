import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "@jest/globals";
import fc from "fast-check";
import postgres from "postgres";
import { CreateOrderDocument } from "../generated/operations.js";
import { anApi, type Api } from "../support/api.js";
import { anOrder, aProduct, range } from "../support/builders.js";
import { runCli } from "../support/cli.js";
import { aDatabase, atEnd } from "../support/database.js";
import { SEED } from "../support/property.js";
import { aReader, storedOrders } from "./reader.js";

/** `$1` picks among the orders, or names a new one. */
const ONE = "(select order_id from orders order by hashint8(order_id + $1) limit 1)";
const STATEMENTS = [
  "insert into orders (number) values ('SQL-' || $1::int) on conflict do nothing",
  `update orders set status = case when $1::int % 2 = 0 then 'PAID' else 'OPEN' end::order_status where order_id = ${ONE}`,
  `update order_lines set quantity = quantity + 1 where order_id = ${ONE}`,
  `delete from order_lines where order_id = ${ONE} and line_number = 1`,
  `delete from orders where order_id = ${ONE}`,
];

const write = fc.record({
  statement: fc.constantFrom(...STATEMENTS, "createOrder"),
  pick: fc.integer({ min: 0, max: 1e6 }),
  openForMs: fc.constantFrom(0, 0, 5, 60),
  ending: fc.constantFrom("commit", "commit", "commit", "rollback"),
});

it("keeps an exact copy through eight writers, late commits, rollbacks, an import and the reader's deaths", async () => {
  const api = await anApi();
  const { sku } = await aProduct(api);
  const lines = Array(3).fill({ sku, quantity: 1, unitPrice: "1" });

  async function writer(number: number) {
    const sql = postgres(api.database.url, { max: 1 });
    atEnd(() => sql.end());
    for (const { statement, pick, openForMs, ending } of fc.sample(write, {
      seed: SEED + number,
      numRuns: 30,
    })) {
      if (statement === "createOrder") await api.query(CreateOrderDocument, { input: { lines } });
      else await plainSql(sql, statement, pick, () => sleep(openForMs).then(() => sql.unsafe(ending)));
    }
  }

  const file = `Order,SKU,Quantity,Price\n${range(1, 600)
    .map((n) => `IMP-${n % 200},${sku},1,2\n`)
    .join("")}`;
  const importing = runCli(["import", "-"], { DATABASE_URL: api.database.url }, file);
  let writing = true;
  const writers = Promise.all([importing, ...range(1, 8).map(writer)]).finally(() => (writing = false));

  // Two readers, so that numberers meet. Every third page, one dies after applying it and before saving its cursor.
  async function follow() {
    const { saved } = aReader(api);
    for (let turn = 1; writing; turn++) {
      const { after } = saved;
      await aReader(api, saved).readPage(7);
      if (turn % 3 === 0) saved.after = after;
      await sleep(5);
    }
    await aReader(api, saved).catchUp();
    return saved.copy;
  }
  const [copies] = await Promise.all([Promise.all([follow(), follow()]), writers]);

  expect(await importing).toMatchObject({ code: 0 });
  expect(copies).toEqual(Array(2).fill(await storedOrders(api)));
});

/** Plain SQL takes its locks in any order, so it may lose a deadlock. That is one more rollback. */
async function plainSql(sql: postgres.Sql, statement: string, pick: number, end: () => Promise<unknown>) {
  await sql`begin`;
  await sql.unsafe(statement, [pick]).catch(({ code }) => expect(code).toBe("40P01"));
  await end();
}

describe("after a restore", () => {
  const TABLES = ["orders", "order_change_notes", "order_changes", "order_change_eras"];

  /** A store with what `api` has now, down to the transaction ids in its rows. */
  async function aRestoredBackupOf(api: Api) {
    const restored = await aDatabase();
    await restored.sql.begin(async (tx) => {
      await tx`set local session_replication_role = replica`;
      for (const table of TABLES) {
        const rows = await api.sql.unsafe(`copy ${table} to stdout`).readable();
        await pipeline(rows, await tx.unsafe(`copy ${table} from stdin`).writable());
      }
      await tx`select setval('orders_order_id_seq', max(order_id)) from orders`;
    });
    return anApi({}, restored);
  }

  it("a reader goes on where they were, and meets what the backup had yet to number", async () => {
    const api = await anApi();
    await anOrder(api);
    const reader = aReader(api);
    await reader.catchUp();
    await anOrder(api, { number: "UNREAD" });
    const restored = await aRestoredBackupOf(api);
    await anOrder(restored, { number: "NEW" });

    expect(await aReader(restored, reader.saved).catchUp()).toEqual(["UNREAD", "NEW"]);
  });

  it("a reader who was ahead of the backup is told to begin again", async () => {
    const api = await anApi();
    await anOrder(api, { number: "OLD" });
    const reader = aReader(api);
    await reader.catchUp();
    const restored = await aRestoredBackupOf(api);
    await api.sql`update orders set status = 'PAID'`;
    for (const number of ["LOST-1", "LOST-2"]) await anOrder(api, { number });
    await reader.catchUp();
    await anOrder(restored, { number: "NEW" });
    await aReader(restored).catchUp();
    const resumed = aReader(restored, reader.saved);

    expect([await resumed.readPage(1), await resumed.readPage(1)]).toMatchObject([
      { restarted: true, nodes: [{ order: { number: "OLD", status: "OPEN" } }] },
      { restarted: false, nodes: [{ order: { number: "NEW" } }] },
    ]);
    expect(resumed.saved.copy).toEqual(await storedOrders(restored));
  });
});
