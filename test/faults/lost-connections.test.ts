import { describe, expect, it } from "@jest/globals";
import { globalId } from "../../src/api/global-id.js";
import { orderLineConnection as orderLines } from "../../src/api/index.js";
import { connect } from "../../src/db/connect.js";
import { databaseFailure } from "../../src/db/failure.js";
import { CreateOrderDocument, LinesDocument } from "../generated/operations.js";
import { aShop } from "../import/shop.js";
import { range } from "../support/builders.js";
import { eventually } from "../support/cli.js";
import { atEnd } from "../support/database.js";
import { aRelayTo } from "../support/relay.js";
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
  async function aServerBehindARelay() {
    const relay = await aRelayTo(shop);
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

  const orderId = globalId("Order", BIG.orderId);
  const ADD = `addOrderLines(orderId: "${orderId}", lines: { sku: "${LINE.sku}", quantity: 1, unitPrice: 1 })`;

  // Before version 17, PostgreSQL gives up on a client only between statements, so none may be sent in halves.
  it.each([
    ["between the statements of a write", ADD, "select from products for update"],
    ["as a write waits for a table", ADD, LOCK_LINES],
    ["in the middle of shipOrderLines", `shipOrderLines(orderId: "${orderId}", first: 5)`, LOCK_LINES],
  ])("%s does not leave its order locked", async (_, mutation, obstacle) => {
    const { relay, server } = await aServerBehindARelay();
    const document = `mutation { ${mutation} { order { orderLines { totalCount } } } }`;
    const release = await shop.hold(obstacle);
    const errors = server.errors(document);
    await shop.blockedSession();
    relay.silent = true;
    await release();

    expect(await errors).toEqual([LOST]);
    relay.silent = false;
    await eventually(async () => (await shop.sessions("xact_start is not null")).length === 0, {
      seconds: 20,
    });
    expect(await server.errors(document)).toEqual([]);
  });
});
