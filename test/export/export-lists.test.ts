import { describe, expect, it } from "@jest/globals";
import { seed } from "../../src/db/demo/seed.js";
import { anApi, WITH_AUTH } from "../support/api.js";
import { runCli } from "../support/cli.js";
import { codeBlocksOf } from "../support/docs.js";

const api = await anApi(WITH_AUTH);
await seed(api.database.db, { lines: 400, ordinaryOrders: 20 });
const [{ handle }] = await api.sql`
  select handle from customers join orders using (customer_id) where number = 'BIG-1'`;
const [{ number: othersOrder }] = await api.sql`
  select number from orders join customers using (customer_id) where handle <> ${handle}`;
const callers = { staff: await api.asStaff(), customer: await api.asCustomer(handle) };
const { staff } = callers;
const manual = await codeBlocksOf("docs/export.md");

interface Line {
  lineNumber: number;
  order: { number: string };
  details: { nodes: object[] } | object[];
}

const LINES = "nodes { lineNumber order { number } details(first: 5) { nodes { name value } } }";
const brief = ({ order, lineNumber, details }: Line) => [
  order.number,
  lineNumber,
  "nodes" in details ? details.nodes : details,
];
const linesIn = (ndjson: string) =>
  ndjson
    .split("\n")
    .slice(0, -1)
    .map((line) => brief(JSON.parse(line)));
const queryOf = (args: object) =>
  new URLSearchParams(Object.entries(args).map(([name, value]) => [name, JSON.stringify(value)]));

const LINE_ARGUMENTS = [
  {},
  { orderBy: [{ field: "LINE_NUMBER", direction: "DESC" }] },
  { filter: { shippedAt: { isNull: true } }, orderBy: [{ field: "QUANTITY" }] },
  { orderBy: [{ field: "SHIPPED_AT", direction: "DESC", nulls: "LAST" }, { field: "AMOUNT" }] },
  {
    filter: { or: [{ search: "mug" }, { not: { unitPrice: { lt: "9.5" } } }] },
    orderBy: { field: "PRODUCT_NAME" },
  },
  { filter: { order: { hasLine: { quantity: { gt: 2 } } }, quantity: { lte: 2 } } },
];

describe.each(["staff", "customer"] as const)(
  "an export by %s has the rows of the list, in its order",
  (role) => {
    const { query, get } = callers[role];
    const exported = async (path: string, args: object) =>
      linesIn(await (await get(`${path}.ndjson?${queryOf(args)}`)).text());

    it.each(LINE_ARGUMENTS)("for lines, with %j", async (args) => {
      const list = `orderLines(first: 1000, filter: $filter, orderBy: $orderBy) { ${LINES} }`;
      const { orderLines, order } = await query(
        `query ($filter: OrderLineFilter, $orderBy: [OrderLineSort!]) { ${list} order(number: "BIG-1") { ${list} } }`,
        args,
      );

      expect(order.orderLines.nodes).not.toEqual([]);
      expect(await exported("/lines", args)).toEqual(orderLines.nodes.map(brief));
      expect(await exported("/orders/BIG-1/lines", args)).toEqual(order.orderLines.nodes.map(brief));
    });

    it.each([
      {},
      { orderBy: [{ field: "TOTAL", direction: "DESC" }] },
      {
        filter: { hasLine: { quantity: { gt: 2 } } },
        orderBy: [{ field: "CUSTOMER_NAME" }, { field: "STATUS" }],
      },
      { filter: { not: { status: "CANCELLED" }, placedAt: { gte: "2020-01-01T00:00:00+02:00" } } },
    ])("for orders, with %j", async (args) => {
      const { orders } = await query(
        "query ($filter: OrderFilter, $orderBy: [OrderSort!]) { orders(first: 100, filter: $filter, orderBy: $orderBy) { nodes { number } } }",
        args,
      );
      const all = await exported("/lines", {});

      expect(orders.nodes).not.toEqual([]);
      expect(await exported("/orders", args)).toEqual(
        orders.nodes.flatMap(({ number }: { number: string }) => all.filter(([order]) => order === number)),
      );
    });
  },
);

it("lets no filter reach past a customer's own orders", async () => {
  const { get } = callers.customer;
  const theirs = { number: { eq: othersOrder } };

  expect(await (await get(`/orders.ndjson?${queryOf({ filter: { or: [theirs] } })}`)).text()).toBe("");
  expect(await (await get(`/lines.ndjson?${queryOf({ filter: { order: theirs } })}`)).text()).toBe("");
  expect((await get(`/lines.ndjson?order=${othersOrder}`)).status).toBe(404);
});

it.each([
  ["/lines.csv?filter=shipped", 'filter: Expected type "OrderLineFilter" to be an object.'],
  ["/lines.csv?filter={", "filter must be JSON or a GraphQL value, such as {quantity: {gt: 5}}."],
  ["/lines.csv?filter=", "filter must be JSON or a GraphQL value, such as {quantity: {gt: 5}}."],
  ["/lines.csv?filter={quantty:{gt:1}}", expect.stringContaining('Did you mean "quantity"?')],
  [
    "/orders.csv?filter={status:[PAID,LOST]}",
    expect.stringMatching(/^filter.status\[1\]: Value "LOST" does not exist/),
  ],
  [
    '/orders.csv?filter={placedAt:{gt:"2025-02-31T00:00:00Z"}}',
    expect.stringMatching(/^filter.placedAt.gt: /),
  ],
  ["/orders.csv?orderBy=[{field:TOTAL},{field:TOTAL}]", "orderBy names TOTAL twice."],
  [`/orders.csv?filter=${"{not:".repeat(20)}{}${"}".repeat(20)}`, "filter is nested more than 16 deep."],
  ["/orders.csv?filter={}&filter={}", "filter must be given once."],
  ["/orders.csv?status=PAID", "There is no parameter status."],
  ["/orders.csv?excel=please", "excel must be true or false."],
  ["/orders.ndjson?excel=true", "excel is for CSV only."],
])("refuses %s", async (address, message) => {
  const response = await staff.get(address);

  expect([response.status, await response.json()]).toMatchObject([400, { errors: [{ message }] }]);
});

describe("a form", () => {
  const post = (token: string) =>
    fetch(`${api.origin}/orders.csv?excel=true`, {
      method: "POST",
      headers: { accept: "text/html" },
      body: new URLSearchParams({ access_token: token }),
    });

  it("downloads with the token in its body, which a URL may not hold", async () => {
    const token = await api.tokenFor({ role: "customer", handle });
    const response = await post(token);

    expect(response.headers.get("content-disposition")).toBe('attachment; filename="orders.csv"');
    expect(Buffer.from(await response.arrayBuffer()).toString()).toBe(
      `\uFEFF${await (await callers.customer.get("/orders.csv")).text()}`,
    );
    expect((await api.get(`/orders.csv?access_token=${token}`)).status).toBe(401);
  });

  it("is refused in plain words", async () => {
    const response = await post("");

    expect([response.status, await response.text()]).toEqual([
      401,
      expect.stringMatching(/^The download did not start\. This needs a token/),
    ]);
  });
});

describe("the command", () => {
  const run = (...args: string[]) => runCli(["export", ...args], { DATABASE_URL: api.database.url });

  it("gives the bytes of the URL", async () => {
    const [filter, orderBy] = ["{status: [PAID, SHIPPED]}", "{field: PLACED_AT, direction: DESC}"];
    const response = await staff.get(
      `/orders.csv?${new URLSearchParams({ filter, orderBy, excel: "true" })}`,
    );
    const stdout = Buffer.from(await response.arrayBuffer()).toString();

    expect(stdout).toMatch(/^\uFEFForder_number,.*\n.*,(PAID|SHIPPED),/);
    expect(await run("orders", "--filter", filter, "--order-by", orderBy, "--excel")).toEqual({
      code: 0,
      stdout,
      stderr: "",
    });
  });

  it("says what is wrong with a filter, and writes nothing", async () => {
    expect(await run("--filter", "{status: [PAID]}")).toEqual({
      code: 1,
      stdout: "",
      stderr: 'filter: Field "status" is not defined by type "OrderLineFilter".\n',
    });
  });
});

describe("the manual's", () => {
  const commands = manual
    .filter(({ language }) => language === "sh")
    .flatMap(({ code }) => code.match(/^pagebound .*/gm) ?? []);

  it.each(commands)("%s writes rows", async (command) => {
    const [, ...args] = command
      .replace(/ > \S+$/, "")
      .match(/'[^']*'|\S+/g)!
      .map((word) => word.replaceAll("'", ""));
    const { code, stdout } = await runCli(args, { DATABASE_URL: api.database.url });

    expect([code, stdout]).toEqual([0, expect.stringMatching(/\n.+\n/)]);
  });
});
