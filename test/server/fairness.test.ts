import { describe, expect, it, jest } from "@jest/globals";
import { anApi, WITH_AUTH, type Api } from "../support/api.js";
import { aCustomer, anOrder, range } from "../support/builders.js";
import { eventually, type Settings } from "../support/cli.js";
import type { Client } from "../support/client.js";
import { aDatabase } from "../support/database.js";
import { sessions, whileLocked } from "./locks.js";
import { aRawRequest } from "./raw-request.js";

const database = await aDatabase();
const PATIENT = { PAGEBOUND_POOL_SIZE: "10", PAGEBOUND_STATEMENT_TIMEOUT_MS: "60000" };
const aServer = (settings: Settings = {}) => anApi({ ...WITH_AUTH, ...PATIENT, ...settings }, database);
const local = await anApi(PATIENT, database);
const order = await anOrder(local, { number: "A-1", lines: 2 });

/** Each is a statement of its own, and slow while the orders are locked. */
const slow = (count: number) =>
  `{ ${range(1, count).map((n) => `a${n}: orders(filter: { number: { contains: "${n}" } }) { nodes { id } }`)} }`;
const QUICK = "{ products(first: 1) { nodes { id } } }";

const pending = (watcher: Client, count: number) =>
  eventually(async () => (await watcher.gauge("pending_requests")) === count);

/** Locks the orders while `work` runs, and then gives the errors of the requests that it left waiting. */
async function afterLock(work: () => Promise<Promise<string[]>[]>) {
  return (await Promise.all(await whileLocked(database, "orders", work))).flat();
}

describe("connections", () => {
  it("ten slow aliases hold four, and the same token is still served", async () => {
    const staff = await (await aServer()).asStaff();
    const errors = await afterLock(async () => {
      const waiting = staff.errors(slow(10));
      await sessions(database, 4);
      await staff.query(QUICK);
      await sessions(database, 4);
      return [waiting];
    });
    expect(errors).toEqual([]);
  });

  it.each<[string, (api: Api) => Promise<Client>]>([
    ["staff with one token", (api) => api.asStaff()],
    ["a customer", async (api) => api.asCustomer((await aCustomer(api)).handle)],
  ])("%s holds eight of ten, however many requests wait, and another is served", async (_name, aCaller) => {
    const api = await aServer();
    const [greedy, other] = [await aCaller(api), await api.asStaff()];
    const errors = await afterLock(async () => {
      const waiting = range(1, 30).map(() => greedy.errors(slow(2)));
      await pending(other, 30);
      await sessions(database, 8);
      await other.query(QUICK);
      await sessions(database, 8);
      return waiting;
    });
    expect(errors).toEqual([]);
  });

  it("a caller whose statement was slow beside another caller then holds one", async () => {
    const api = await aServer();
    const [greedy, other] = [await api.asStaff(), await api.asStaff()];
    const now = jest.spyOn(performance, "now").mockReturnValue(performance.now());
    await other.query(QUICK);
    await afterLock(async () => {
      const waiting = greedy.errors(slow(1));
      await sessions(database, 1);
      const { idleTime } = performance.nodeTiming;
      await eventually(() => performance.nodeTiming.idleTime > idleTime + 100);
      return [waiting];
    });

    const errors = await afterLock(async () => {
      const waiting = range(1, 5).map(() => greedy.errors(slow(2)));
      await pending(other, 5);
      await other.query(QUICK);
      await sessions(database, 1);
      return waiting;
    }).finally(() => now.mockRestore());
    expect(errors).toEqual([]);
  });

  it("a share of 100 gives one request them all", async () => {
    const staff = await (await aServer({ PAGEBOUND_CALLER_SHARE: "100" })).asStaff();
    const errors = await afterLock(async () => {
      const waiting = staff.errors(slow(10));
      await sessions(database, 10);
      return [waiting];
    });
    expect(errors).toEqual([]);
  });

  it("a caller who waits too long for its own share is told the figure and the setting", async () => {
    const staff = await (
      await aServer({ PAGEBOUND_POOL_SIZE: "2", PAGEBOUND_STATEMENT_TIMEOUT_MS: "2000" })
    ).asStaff();
    await whileLocked(database, "orders", async () => {
      const replies = await Promise.all(range(1, 3).map(() => staff.errors(slow(1))));
      expect(replies.flat()).toContain(
        "UNAVAILABLE: This caller waited too long at its limit of 1 connections, and 1 for a request (PAGEBOUND_CALLER_SHARE of PAGEBOUND_POOL_SIZE). Try again shortly.",
      );
    });
  });
});

it.each([
  ["pending requests", "PAGEBOUND_MAX_PENDING_REQUESTS", `/graphql?query=${slow(1)}`],
  ["exports", "PAGEBOUND_MAX_EXPORTS", "/orders/A-1/lines.csv"],
])("one caller holds three of four %s, and another gets the last", async (what, setting, path) => {
  const api = await aServer({ [setting]: "4" });
  const [greedy, other] = [await api.asStaff(), await api.asStaff()];
  const admitted = await whileLocked(database, "orders", async () => {
    const waiting = range(1, 3).map(() => greedy.get(path));
    await sessions(database, 3);
    const refused = await greedy.get(path);

    expect([refused.status, await refused.text()]).toEqual([
      503,
      expect.stringContaining(
        `This caller is at its limit of 3 ${what} (PAGEBOUND_CALLER_SHARE of ${setting}).`,
      ),
    ]);
    waiting.push(other.get(path));
    await sessions(database, 4);
    return waiting;
  });
  expect((await Promise.all(admitted)).map(({ status }) => status)).toEqual([200, 200, 200, 200]);
});

describe("a client that hangs up", () => {
  it("has its statements cancelled, those that wait too, and nobody else's", async () => {
    const errors = await afterLock(async () => {
      const leaving = aRawRequest(local, { query: slow(10) });
      await sessions(database, 4);
      const staying = range(1, 8).map(() => local.errors(slow(1)));
      await pending(local, 9);
      await sessions(database, 10);
      leaving.hangUp();

      await pending(local, 8);
      await sessions(database, 8);
      return staying;
    });
    expect(errors).toEqual([]);
    expect(local.log.join()).not.toContain("internal error");
  });

  it("during a mutation has it rolled back", async () => {
    const query = `mutation { createOrder(input: { number: "LEFT", lines: { sku: "${order.product.sku}", quantity: 1, unitPrice: 1 } }) { __typename } }`;
    await whileLocked(database, "order_lines", async () => {
      const leaving = aRawRequest(local, { query });
      await sessions(database, 1);
      leaving.hangUp();
      await pending(local, 0);
      await sessions(database, 0);
    });
    expect(await local.query('{ order(number: "LEFT") { id } }')).toEqual({ order: null });
  });
});
