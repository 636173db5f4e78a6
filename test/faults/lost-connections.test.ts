import { describe, expect, it } from "@jest/globals";
import { connect } from "../../src/db/connect.js";
import { databaseFailure } from "../../src/db/failure.js";
import { migrate } from "../../src/db/migrate.js";
import { globalId } from "../../src/api/global-id.js";
import { orderLineConnection as orderLines } from "../../src/api/index.js";
import { aStore } from "../db/store.js";
import { AddOrderLinesDocument, CreateOrderDocument, LinesDocument } from "../generated/operations.js";
import { range } from "../support/builders.js";
import { eventually } from "../support/cli.js";
import { atEnd } from "../support/database.js";
import { aShop } from "../import/shop.js";
import { aRelayTo } from "../support/relay.js";
import { newestBuild } from "./services.js";
import { aServer, firstLinesOfBig, LINE, LOST, stock, TIMED_OUT } from "./traffic.js";

const shop = await aShop();
await stock(shop.sql, 1000);
const BIG = { orderId: 1n };
const NO_CONNECTION = "UNAVAILABLE: No database connection came free in time. Try again shortly.";
const LOCK_LINES = "lock table order_lines in share mode";

describe("a backend that ends", () => {
  it("between an order and its lines gives one error and no order, and the next request works", async () => {
    const server = await aServer(shop, { PAGEBOUND_POOL_SIZE: "1" });
    const order = { input: { number: "CUT", lines: [LINE, LINE] } };
    const release = await shop.hold(LOCK_LINES);
    const errors = server.errors(CreateOrderDocument, order);
    await shop.sql`select pg_terminate_backend(${await shop.blockedSession()})`;

    expect(await errors).toEqual([LOST]);
    await release();
    expect(await shop.sql`select from orders where number = 'CUT'`).toHaveLength(0);
    expect((await server.query(CreateOrderDocument, order)).createOrder.order.total).toBe("5");
  });

  it.each([
    ["on its first page", 1],
    ["on the page before its last", 900],
  ])("during a scroll, %s, is an error, and the iteration can resume", async (_, cutAt) => {
    const db = await connect(shop.url, { size: 1 });
    atEnd(() => db.$client.end({ timeout: 0 }));
    const scroll = (after?: string | null) =>
      orderLines.iterate(
        { db, viewer: { role: "staff" } },
        { parent: BIG, strategy: "scroll", pageSize: 100, after },
      );
    const seen: number[] = [];
    async function consume(lines: ReturnType<typeof scroll>) {
      for await (const { lineNumber } of lines) {
        if (seen.push(lineNumber) !== cutAt) continue;
        await shop.sql`select pg_terminate_backend(${(await shop.sessions("xact_start is not null"))[0]!}, 10000)`;
      }
    }
    const cut = scroll();

    expect(await consume(cut).catch(databaseFailure)).toMatchObject({ code: "UNAVAILABLE" });
    await consume(scroll(cut.cursor));
    expect(seen).toEqual(range(1, 1000));
  });
});

it("bounds a write's wait for a connection", async () => {
  const db = await connect(shop.url, { size: 1, statementTimeoutMs: 1000 });
  atEnd(() => db.$client.end({ timeout: 0 }));
  await db.$client.reserve();

  expect(await db.transaction(() => Promise.resolve()).catch(databaseFailure)).toMatchObject({
    code: "UNAVAILABLE",
  });
});

describe("a proxy that silently stops forwarding", () => {
  async function aServerBehindARelay(database: { url: string } = shop) {
    const relay = await aRelayTo(database);
    const server = await aServer(relay, { PAGEBOUND_STATEMENT_TIMEOUT_MS: "1000", PAGEBOUND_POOL_SIZE: "2" });
    await firstLinesOfBig(server, 1);
    return { relay, server };
  }

  it("gives every request an error, and then the server recovers", async () => {
    const { relay, server } = await aServerBehindARelay();
    relay.silent = true;
    const reads = range(1, 10).map(() => server.errors(LinesDocument, { number: "BIG" }));
    const writes = range(1, 3).map(() => server.errors(CreateOrderDocument, { input: {} }));
    const [readiness, ...replies] = await Promise.all([server.readiness(), ...reads, ...writes]);

    expect([readiness, (await server.get("/healthz")).status]).toEqual([503, 200]);
    for (const errors of replies) expect([[LOST], [TIMED_OUT], [NO_CONNECTION]]).toContainEqual(errors);
    relay.silent = false;
    await server.recovery();
    expect(await server.gauge("pending_requests")).toBe(0);
  });

  // Before version 17, PostgreSQL gives up on a client only between statements.
  it.each([
    ["between the statements of a write", "select from products for update", async () => shop],
    ["within a statement, on PostgreSQL 18,", LOCK_LINES, aNewestShop],
  ])("%s does not leave its order locked", async (_, obstacle, make) => {
    const { url, sql } = await make();
    const { relay, server } = await aServerBehindARelay({ url });
    const addition = { orderId: globalId("Order", BIG.orderId), lines: [LINE] };
    const { errors } = await sql.begin(async (tx) => {
      await tx.unsafe(obstacle);
      const errors = server.errors(AddOrderLinesDocument, addition);
      await eventually(
        async () =>
          (
            await tx`select from pg_locks where not granted and pg_backend_pid() = any (pg_blocking_pids(pid))`
          ).length,
      );
      relay.silent = true;
      return { errors };
    });

    expect(await errors).toEqual([LOST]);
    relay.silent = false;
    await eventually(
      async () =>
        (await sql`select from orders for update skip locked`).length === (await sql`table orders`).length,
      {
        seconds: 20,
      },
    );
    const { addOrderLines } = await server.query(AddOrderLinesDocument, addition);
    expect(addOrderLines.order.orderLines.totalCount).toBe(1001);
  });
});

async function aNewestShop() {
  const newest = await (await aStore()).connect(await newestBuild());
  await migrate(newest.db);
  await stock(newest.sql, 1000);
  return newest;
}
