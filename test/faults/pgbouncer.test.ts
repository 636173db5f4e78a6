import { describe, expect, it } from "@jest/globals";
import { globalId } from "../../src/api/global-id.js";
import { AddOrderLinesDocument, LinesDocument } from "../generated/operations.js";
import { range } from "../support/builders.js";
import { runCli } from "../support/cli.js";
import { bothWays } from "../support/walk.js";
import { aPgBouncerFor, aPostgres } from "./services.js";
import {
  aServer,
  damageTo,
  firstLinesOfBig,
  LINE,
  NO_DAMAGE,
  placeOrder,
  stock,
  TIMED_OUT,
  walkBig,
} from "./traffic.js";

const postgres = await aPostgres();
const bouncer = await aPgBouncerFor(postgres);
const server = await aServer(bouncer, { PAGEBOUND_POOL_SIZE: "20", PAGEBOUND_STATEMENT_TIMEOUT_MS: "30000" });
await stock(postgres.sql, 1000);

describe("through PgBouncer in transaction mode", () => {
  it("200 concurrent writes are all stored, while others page", async () => {
    const [numbers, walks] = await Promise.all([
      Promise.all(range(1, 200).map(() => placeOrder(server))),
      Promise.all(range(1, 8).map(() => walkBig(server, 100))),
    ]);

    expect(await damageTo(postgres.sql, numbers)).toEqual(NO_DAMAGE);
    expect(walks).toEqual(Array(8).fill(bothWays(range(1, 1000))));
  });

  it("200 concurrent additions to one order each get a line number of their own", async () => {
    const addition = { orderId: globalId("Order", 1n), lines: [LINE] };
    const replies = await Promise.all(range(1, 200).map(() => server.query(AddOrderLinesDocument, addition)));
    const given = replies.map(({ addOrderLines }) => addOrderLines.orderLineEdges[0]!.node.lineNumber);

    expect(given.sort((a, b) => a - b)).toEqual(range(1001, 1200));
    expect(await walkBig(server, 500)).toEqual(bothWays(range(1, 1200)));
  });

  it("a file goes in and comes out again", async () => {
    const file = "Order,SKU,Quantity,Price,Date\nFILE,MUG,3,2.50,2024-01-31\n";

    expect(await runCli(["import", "-"], { DATABASE_URL: bouncer.url }, file)).toMatchObject({
      code: 0,
      stderr: "",
    });
    expect(await (await server.get("/orders/FILE/lines.ndjson")).json()).toMatchObject({
      quantity: 3,
      amount: "7.5",
    });
  });

  it("statements are still cancelled at the timeout", async () => {
    const hasty = await aServer(bouncer, { PAGEBOUND_STATEMENT_TIMEOUT_MS: "1000" });
    await postgres.sql.begin(async (tx) => {
      await tx`lock table order_lines`;
      const reads = range(1, 3).map(() => hasty.errors(LinesDocument, { number: "BIG" }));

      expect(await Promise.all(reads)).toEqual(Array(3).fill([TIMED_OUT]));
      expect(await tx`select from pg_locks where not granted`).toHaveLength(0);
    });
    expect(await firstLinesOfBig(hasty, 2)).toEqual([1, 2]);
  });

  it("the server outlives PgBouncer", async () => {
    await bouncer.kill();
    expect(await server.readiness()).toBe(503);
    await bouncer.start();
    await server.recovery();

    expect(await damageTo(postgres.sql, [await placeOrder(server)])).toEqual(NO_DAMAGE);
  });
});
