import { once } from "node:events";
import { get, type IncomingMessage } from "node:http";
import { connect } from "node:net";
import { json, text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "@jest/globals";
import { CreateOrderDocument } from "../generated/operations.js";
import { eventually } from "../support/cli.js";
import { aShop } from "../import/shop.js";
import {
  aLoad,
  aServer,
  damageTo,
  firstLinesOfBig,
  NO_DAMAGE,
  placeOrder,
  stock,
  type Server,
} from "./traffic.js";

const LINES = 50_000;
const CLIENTS = 32;
const shop = await aShop();
await stock(shop.sql, LINES);
// Enough that a page does not fit in the sockets' buffers.
await shop.sql`update order_lines set description = repeat('x', 10000) where line_number > ${LINES - 1000}`;

const readAndWrite = (server: () => Server) => async () => {
  await firstLinesOfBig(server(), 20);
  return placeOrder(server());
};

/** A reply whose body is not read until asked for. */
async function aSlowRead({ origin }: Server, path: string) {
  const request = get(origin + path, { headers: { "apollo-require-preflight": "yes" } });
  return ((await once(request, "response")) as [IncomingMessage])[0];
}

describe("on SIGTERM", () => {
  it.each(["1", "2"])(
    "under load, %s workers answer every request, or else refuse its connection",
    async (count) => {
      const server = await aServer(shop, { PAGEBOUND_WORKERS: count });
      const load = aLoad(
        CLIENTS,
        readAndWrite(() => server),
      );
      await load.advance(200);
      const [{ code }] = await Promise.all([server.stop(), load.ended]);

      expect([code, load.failures]).toEqual([0, Array(CLIENTS).fill("ECONNREFUSED")]);
      expect(await damageTo(shop.sql, load.results)).toEqual(NO_DAMAGE);
    },
  );

  it("no request fails behind a balancer that watches /readyz", async () => {
    const [leaving, staying] = await Promise.all([
      aServer(shop, { PAGEBOUND_DRAIN_DELAY_MS: "2000" }),
      aServer(shop),
    ]);
    let chosen = leaving;
    const load = aLoad(
      CLIENTS,
      readAndWrite(() => chosen),
    );
    await load.advance(100);
    leaving.child.kill("SIGTERM");
    await eventually(async () => (await leaving.readiness()) === 503);
    await load.advance(10);
    chosen = staying;
    const { code } = await leaving.ended;
    await load.advance(100).then(load.stop);

    expect([code, load.failures]).toEqual([0, []]);
    expect(await damageTo(shop.sql, load.results)).toEqual(NO_DAMAGE);
  });

  it("slow readers get all of a large page and of an export", async () => {
    const server = await aServer(shop, { PAGEBOUND_MAX_REPLY_BYTES: "30000000" });
    const query =
      '{ order(number: "BIG") { orderLines(last: 1000) { nodes { a: description b: description } } } }';
    const page = await aSlowRead(server, `/graphql?query=${encodeURIComponent(query)}`);
    const lines = await aSlowRead(server, "/orders/BIG/lines.ndjson");
    server.child.kill("SIGTERM");
    // Longer than the server waits before it closes connections that lie unused.
    await sleep(2000);

    expect(await json(page)).toHaveProperty("data.order.orderLines.nodes.length", 1000);
    expect((await text(lines)).match(/\n/g)).toHaveLength(LINES);
    expect((await server.ended).code).toBe(0);
  });

  it("a connection that never sent a request does not hold the server up", async () => {
    const server = await aServer(shop, { PAGEBOUND_DRAIN_TIMEOUT_MS: "600000" });
    await once(
      connect(Number(new URL(server.origin).port), "127.0.0.1").on("error", () => {}),
      "connect",
    );
    server.child.kill("SIGTERM");

    await eventually(() => server.child.exitCode === 0, { seconds: 20 });
  });

  it("what is still running at the drain timeout is cut off and rolled back", async () => {
    const server = await aServer(shop, {
      PAGEBOUND_DRAIN_TIMEOUT_MS: "500",
      PAGEBOUND_STATEMENT_TIMEOUT_MS: "600000",
    });
    const lines = await aSlowRead(server, "/orders/BIG/lines.csv");
    const release = await shop.hold("lock table orders in share mode");
    const write = server
      .send(CreateOrderDocument, { input: { number: "LATE" } })
      .catch(({ message }) => message);
    await shop.blockedSession();

    expect([(await server.stop()).code, await write]).toEqual([0, "socket hang up"]);
    await expect(text(lines)).rejects.toThrow("aborted");
    await release();
    await shop.noTransactionOpen();
    expect(await shop.sql`select from orders where number = 'LATE'`).toHaveLength(0);
  });
});
