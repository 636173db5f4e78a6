import { describe, expect, it } from "@jest/globals";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aCustomer, anOrder } from "../support/builders.js";
import { eventually } from "../support/cli.js";
import { aClient } from "../support/client.js";

const api = await anApi(WITH_AUTH);
const staff = await api.asStaff();

function logOf({ headers }: { headers: Headers }) {
  return eventually(() => {
    const entries = api.log.map((line) => JSON.parse(line));
    const own = entries.filter(({ requestId }) => requestId === headers.get("x-request-id"));
    return own.some(({ msg }) => msg === "request") && own;
  });
}

describe("the log", () => {
  it("has a line for each request, under the id in the reply", async () => {
    expect(await logOf(await staff.send("{ orders { totalCount } }"))).toMatchObject([
      { msg: "request", method: "POST", route: "/graphql", status: 200, ms: expect.any(Number) },
    ]);
  });

  it.each([
    ["from-the-balancer.7", /^from-the-balancer\.7$/],
    ['a "b" c', /^[\da-f-]{36}$/],
    ["x".repeat(65), /^[\da-f-]{36}$/],
  ])("takes the request id %j only if it is plain", async (given, taken) => {
    const response = await api.get("/healthz", { headers: { "x-request-id": given } });
    expect(await logOf(response)).toMatchObject([{ requestId: expect.stringMatching(taken) }]);
  });

  it("holds no token and no personal data, even when a statement fails", async () => {
    const customer = await aCustomer(api, { handle: "private-handle" });
    await anOrder(api, { number: "private-number", customer_id: customer.key, lines: 1 });
    const token = await api.tokenFor({ role: "customer", handle: customer.handle });
    await api.sql`alter table customers add check (email::int > 0)`;

    await (await aClient(api.url, token).get("/orders/private-number/lines.csv")).text();
    await aClient(api.url, `${token}x`).send("{ __typename }");
    await staff.get('/graphql?query={customer(handle:"private-handle"){id}}');
    await staff.get("/private-path");
    await staff.send("{ private-syntax");
    const failed = await staff.send(
      'mutation { createCustomer(input: { handle: "h", name: "private-name", email: "private-email@shop.example" }) { __typename } }',
    );

    expect(failed.errors).toMatchObject([
      {
        message: `Internal error. The server's log has it under request ${failed.headers.get("x-request-id")}.`,
      },
    ]);
    expect(await logOf(failed)).toMatchObject([{ msg: "internal error", code: "22P02" }, { msg: "request" }]);
    expect(api.log.join()).not.toMatch(/private-|eyJ/);
  });

  it("has one line for a statement that fails under many rows", async () => {
    await anOrder(api, { lines: 5 });
    await api.sql`alter table order_line_details rename to away`;
    const failed = await staff.send(
      "{ orders { nodes { orderLines { nodes { details { totalCount } } } } } }",
    );

    expect(failed.errors!.length).toBeGreaterThanOrEqual(5);
    expect(await logOf(failed)).toMatchObject([{ msg: "internal error" }, { msg: "request" }]);
  });
});

describe("/metrics", () => {
  it("is for staff alone when there are tokens", async () => {
    const clients = [api, await api.asCustomer((await aCustomer(api)).handle), staff];
    const responses = await Promise.all(clients.map((client) => client.get("/metrics")));

    expect(responses.map(({ status }) => status)).toEqual([401, 403, 200]);
  });

  it("counts requests by route and errors by code", async () => {
    const local = await anApi({}, api.database);
    await local.send("{ nonsense }");
    await local.get("/orders/one/lines.csv");
    await local.get("/orders/two/lines.csv");

    expect((await (await local.get("/metrics")).text()).split("\n")).toEqual(
      expect.arrayContaining([
        'pagebound_http_request_duration_seconds_count{route="/graphql",status="422"} 1',
        'pagebound_http_request_duration_seconds_count{route="/orders/:number/lines.csv",status="404"} 2',
        'pagebound_graphql_errors_total{code="GRAPHQL_VALIDATION_FAILED"} 1',
        "pagebound_pending_requests 0",
      ]),
    );
  });
});

it("is healthy but not ready while its database lets nobody in", async () => {
  const other = await anApi(WITH_AUTH);
  const name = new URL(other.database.url).pathname.slice(1);
  const statuses = () =>
    Promise.all(["/healthz", "/readyz"].map(async (path) => (await other.get(path)).status));
  expect(await statuses()).toEqual([200, 200]);

  await api.sql.unsafe(`alter database ${name} allow_connections false`);
  await api.sql`select pg_terminate_backend(pid, 10000) from pg_stat_activity where datname = ${name}`;
  expect(await statuses()).toEqual([200, 503]);

  await api.sql.unsafe(`alter database ${name} allow_connections true`);
  await eventually(async () => (await statuses()).join() === "200,200");
});
