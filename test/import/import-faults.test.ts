import { describe, expect, it } from "@jest/globals";
import { databaseFailure } from "../../src/db/failure.js";
import type { Entry } from "../../src/import/rows/entry.js";
import { createStage, stage } from "../../src/import/store/stage.js";
import { eventually, startCli } from "../support/cli.js";
import { aFile, anOrderOf, aShop, EMPTY, ordersNumbered, sample } from "./shop.js";

/** Holds an import up once its orders and lines are inserted, but not yet committed. */
const LOCK_BUCKETS = "lock table order_line_buckets in share mode";

describe("an import that is cut off", () => {
  it.each(["SIGKILL", "SIGINT"] as const)("leaves nothing after %s", async (signal) => {
    const shop = await aShop();
    const release = await shop.hold(LOCK_BUCKETS);
    const cli = startCli(["import", await aFile(anOrderOf(100))], shop.settings);
    await shop.blockedSession();

    expect((await cli.stop(signal)).code).not.toBe(0);
    await release();
    await shop.noTransactionOpen();
    expect(await shop.counts()).toEqual(EMPTY);
  });

  it("leaves the store as it was after a kill during --update", async () => {
    const shop = await aShop(await sample("day1.csv"));
    const before = await shop.export();
    const release = await shop.hold(LOCK_BUCKETS);
    const cli = startCli(["import", "--update", await aFile(await sample("day2.csv"))], shop.settings);
    await shop.blockedSession();
    // It has changed the stored orders by now, and holds their locks.
    expect(await shop.sql`select from orders for no key update skip locked`).toHaveLength(0);

    await cli.stop("SIGKILL");
    await release();
    await shop.noTransactionOpen();
    expect(await shop.export()).toBe(before);
    expect(await shop.import(await sample("day2.csv"), { update: true })).toMatchObject({ updatedOrders: 3 });
  });

  it("fails when its backend ends, and the pool still works", async () => {
    const shop = await aShop();
    const release = await shop.hold(LOCK_BUCKETS);
    const failure = shop.import(anOrderOf(100)).catch(databaseFailure);
    await shop.sql`select pg_terminate_backend(${await shop.blockedSession()})`;

    expect(await failure).toMatchObject({ code: "UNAVAILABLE" });
    await release();
    expect(await shop.counts()).toEqual(EMPTY);
    expect(await shop.import(anOrderOf(100))).toMatchObject({ lines: 100 });
  });

  it("fails when COPY rejects a row, and the pool still works", async () => {
    const shop = await aShop();
    const short: Entry = {
      fileLine: 2,
      line: ["A"],
      amounts: [],
      product: ["MUG", null, null, null],
      order: [],
      status: null,
    };
    async function* entries() {
      yield Array(200_000).fill(short);
    }

    const staging = shop.sql.begin((tx) => createStage(tx, []).then(() => stage(tx, entries(), [], 0)));

    await expect(staging).rejects.toMatchObject({ code: "22P04" });
    expect(await shop.import(anOrderOf(100))).toMatchObject({ lines: 100 });
  });
});

describe("an import beside other writers", () => {
  const TAKE_NUMBER = "insert into orders (number) values ('A')";

  it("uses a product that is stored while it runs", async () => {
    const shop = await aShop();
    const commit = await shop.hold("insert into products (sku, name) values ('SKU-A', 'Theirs')");
    const importing = shop.import(ordersNumbered("A"));
    await shop.blockedSession().then(commit);
    await importing;

    expect(await shop.lines("number, p.name")).toEqual([["A", "Theirs"]]);
  });

  it("refuses an order number that is taken while it runs", async () => {
    const shop = await aShop();
    const commit = await shop.hold(TAKE_NUMBER);
    const refusal = shop.refusal(ordersNumbered("B", "A"));
    await shop.blockedSession().then(commit);

    expect(await refusal).toEqual([expect.stringContaining('order "A" is already stored')]);
    expect(await shop.counts()).toEqual({ ...EMPTY, orders: 1 });
  });

  it("adds no lines to that order under --skip-existing", async () => {
    const shop = await aShop();
    const commit = await shop.hold(TAKE_NUMBER);
    const importing = shop.import(ordersNumbered("B", "A"), { skipExisting: true });
    await shop.blockedSession().then(commit);

    expect(await importing).toMatchObject({ orders: 1, skippedOrders: 1 });
    expect(await shop.lines("number")).toEqual([["B"]]);
  });

  it("refuses an update's token for a change that commits while it waits for the order", async () => {
    const shop = await aShop(ordersNumbered("A"));
    const file = ordersNumbered("A").replace(",1,", ",2,");
    const { token } = await shop.import(file, { update: true, dryRun: true });
    const commit = await shop.hold("update orders set status = 'PAID'");
    const refusal = shop.refusal(file, { update: true, token });
    await shop.blockedSession().then(commit);

    expect(await refusal).toEqual([expect.stringContaining('Order "A" has changed')]);
  });

  it("does not deadlock with an import of the same orders in reverse", async () => {
    const shop = await aShop();
    const commit = await shop.hold("insert into products (sku, name) values ('SKU-B', 'Theirs')");
    const imports = [ordersNumbered("A", "B", "C"), ordersNumbered("C", "B", "A")].map((file) =>
      shop.import(file, { skipExisting: true }),
    );
    await eventually(async () => (await shop.sessions("wait_event_type = 'Lock'")).length === 2);
    await commit();

    expect((await Promise.all(imports)).map((report) => report.lines).sort()).toEqual([0, 3]);
  });
});
