import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { anOrder } from "../support/builders.js";
import { sessions, whileLocked } from "./locks.js";

const api = await anApi({ PAGEBOUND_MAX_PENDING_REQUESTS: "2", PAGEBOUND_MAX_EXPORTS: "2" });
const hasty = await anApi({ PAGEBOUND_STATEMENT_TIMEOUT_MS: "1000" }, api.database);
const order = await anOrder(api, { number: "A-1", lines: 2 });

const TIMEOUT = "The database did not finish within the statement timeout.";
const COUNT = "{ orders { totalCount } }";
const EXPORT = "/orders/A-1/lines.csv";

it("stops a statement at the timeout, in the database too, and serves the next", async () => {
  await whileLocked(api, "orders", async () => {
    expect(await hasty.errors("{ orders { nodes { id } } }")).toEqual([`TIMEOUT: ${TIMEOUT}`]);
    await sessions(api, 0);
  });
  expect(await hasty.query(COUNT)).toEqual({ orders: { totalCount: 1 } });
});

it("stores nothing of a mutation that times out", async () => {
  const create = `mutation { createOrder(input: { lines: { sku: "${order.product.sku}", quantity: 1, unitPrice: 1 } }) { __typename } }`;

  expect(await whileLocked(api, "order_lines", () => hasty.errors(create))).toEqual([`TIMEOUT: ${TIMEOUT}`]);
  expect(await api.query(COUNT)).toEqual({ orders: { totalCount: 1 } });
});

it.each(["first", "compiled"])("leaves the page intact when its count times out, on a %s run", async () => {
  const query = '{ order(number: "A-1") { orderLines { totalCount nodes { lineNumber } } } }';
  const { status, data, errors } = await whileLocked(api, "order_line_buckets", () => hasty.send(query));

  expect([status, data.order.orderLines]).toEqual([
    294,
    { totalCount: null, nodes: [{ lineNumber: 1 }, { lineNumber: 2 }] },
  ]);
  expect(errors).toMatchObject([{ message: TIMEOUT, path: ["order", "orderLines", "totalCount"] }]);
});

it.each([
  [
    "pending requests",
    () => api.get(`/graphql?query=${COUNT}`, { headers: { "apollo-require-preflight": "1" } }),
  ],
  ["exports", () => api.get(EXPORT)],
])("answers 503 with Retry-After beyond its bound on %s, and finishes those admitted", async (what, ask) => {
  const admitted = await whileLocked(api, "orders", async () => {
    const waiting = [ask(), ask()];
    await sessions(api, 2);
    const refused = await ask();

    expect([refused.status, refused.headers.get("retry-after")]).toEqual([503, "1"]);
    expect(await refused.json()).toEqual({
      errors: [
        {
          message: `The server is at its limit of 2 ${what} (PAGEBOUND_MAX_${what.toUpperCase().replace(" ", "_")}). Try again shortly.`,
          extensions: { code: "UNAVAILABLE" },
        },
      ],
    });
    expect((await api.get("/healthz")).status).toBe(200);
    return waiting;
  });

  for (const response of await Promise.all(admitted))
    expect([response.status, await response.text()]).toEqual([200, expect.any(String)]);
  expect((await ask()).status).toBe(200);
});

it("stays ready while every connection is busy", async () => {
  const small = await anApi(
    { PAGEBOUND_POOL_SIZE: "1", PAGEBOUND_STATEMENT_TIMEOUT_MS: "60000" },
    api.database,
  );
  const [waiting] = await whileLocked(api, "orders", async () => {
    const busy = small.query(COUNT);
    await sessions(api, 1);

    expect((await small.get("/readyz", { signal: AbortSignal.timeout(20_000) })).status).toBe(200);
    return [busy];
  });
  await waiting;
});
