import { isDeepStrictEqual } from "node:util";
import { describe, expect, it } from "@jest/globals";
import { allowChanges } from "../../src/db/citus/adapt.js";
import { globalId } from "../../src/api/global-id.js";
import { OrdersDocument } from "../generated/operations.js";
import { anApi, WITH_AUTH, type Api } from "../support/api.js";
import { aCustomer, anOrder } from "../support/builders.js";
import type { Client } from "../support/client.js";
import { everyArgument, everyMutation, everyQuery, fieldsIn, fieldsOfSchema } from "./every-field.js";
import { decisions } from "../api/scope-decisions.js";

/** A customer with two orders. Every text in their rows is `word`, or starts with it. */
async function aShopper(api: Api, word: string) {
  const customer = await aCustomer(api, { handle: word, name: word, email: word, country: word });
  const lines = [{ description: word, shipped_at: "2020-01-01" }, { quantity: 2 }, { unit_price: 3 }];
  const order = await anOrder(api, { number: word, customer_id: customer.key, lines });
  await anOrder(api, { number: `${word} too`, customer_id: customer.key, status: "PAID", lines });
  await api.sql`update products set sku = ${word}, name = ${word}, category = ${word}, tags = ${[word]}
    where product_id = ${order.product.key}`;
  await api.sql`insert into order_line_details values (${order.key}, 1, 1, ${word}, ${word})`;
  const detail = globalId("OrderLineDetail", BigInt(order.key), 1, 1);
  return { customer, order, ids: [order.id, order.lineId(1), detail, customer.id, order.product.id] };
}

async function aShop() {
  const api = await anApi({ ...WITH_AUTH, PAGEBOUND_MAX_COST: "100000000", PAGEBOUND_LOG_LEVEL: "error" });
  const [theirs, mine] = [await aShopper(api, "theirs"), await aShopper(api, "mine")];
  await anOrder(api, { number: "nobody's", lines: 1 });
  return { api, theirs, mine, me: await api.asCustomer("mine"), staff: await api.asStaff() };
}

const { api, theirs, mine, me, staff } = await aShop();
const samples = {
  ID: [...mine.ids, ...theirs.ids].map((id) => `"${id}"`),
  String: ['"mine"', '"theirs"'],
  timeZone: ['"Asia/Tokyo"'],
  Int: ["1", "2"],
  Float: ["1"],
  Decimal: ["1"],
  DateTime: ['"2021-01-01T00:00:00Z"'],
  Boolean: ["true", "false"],
};
const exports = ["theirs", "nobody's"].flatMap((number) =>
  ["csv", "ndjson"].map((format) => `/orders/${number}/lines.${format}`),
);

async function fetched(client: Client, path: string) {
  const response = await client.get(path);
  return { status: response.status, text: await response.text() };
}

/** The same shop, down to its keys and times, had nobody else ever ordered. */
const alone = await aShop();
await alone.api.sql`delete from orders where customer_id is distinct from ${mine.customer.key}`;
await alone.api.sql`delete from customers where handle <> 'mine'`;
for (const { sql } of [api, alone.api]) {
  await sql`update orders set placed_at = '2020-01-01'`;
  await sql.begin((tx) => allowChanges(tx).then(() => tx`alter table orders disable trigger raise_version`));
  await sql`update orders set updated_at = '2020-01-01'`;
  await sql`update customers set created_at = '2020-01-01'`;
  await sql`update products set sku = product_id where sku like 'P-%'`;
}

const queries = everyQuery(samples);
const isForStaff = ({ field }: { field: string }) => decisions.get(field) === "staff";
const [deep, varied] = [queries, everyArgument(samples)].map((all) => all.filter((one) => !isForStaff(one)));

async function expectAnswersAsIfAlone(documents: string[]) {
  for (const document of documents) {
    const [beside, without] = await Promise.all([me.query(document), alone.me.query(document)]);
    expect({ document, data: beside }).toEqual({ document, data: without });
  }
}

describe("every field, filter and sort", () => {
  it("has a decision in test/graph/scope-decisions.ts on who may see it", () => {
    expect(fieldsOfSchema()).toEqual([...decisions.keys()].sort());
  });

  it("that is open to customers is tried below", () => {
    const tried = fieldsIn([...deep!, ...varied!].flatMap(({ documents }) => documents));

    expect(fieldsOfSchema().filter((field) => !isForStaff({ field }) && !tried.has(field))).toEqual([]);
  });
});

describe("a customer gets the answers of a database that holds nobody else's rows", () => {
  it.each(deep!)("from $field and every field below it", async ({ field, documents }) => {
    await expectAnswersAsIfAlone(documents);

    // Staff do see a difference, so the documents reach the rows in question.
    const asked = (client: Client) => Promise.all(documents.map((one) => client.query(one)));
    const differs = !isDeepStrictEqual(await asked(staff), await asked(alone.staff));
    expect(differs).toBe(decisions.get(field) === "own");
  });

  it.each(varied!)("from $field, with each of its arguments", ({ documents }) =>
    expectAnswersAsIfAlone(documents),
  );

  it.each(exports)("from %s", async (path) => {
    expect(await fetched(me, path)).toEqual({ ...(await fetched(alone.me, path)), status: 404 });
    expect(await fetched(staff, path)).toMatchObject({ status: 200 });
  });

  it("from a cursor at another customer's order", async () => {
    const { orders } = await staff.query(OrdersDocument, { first: 1 });
    const next = `query ($after: String) { orders(after: $after) { nodes { number } pageInfo { hasPreviousPage } } }`;

    expect(await me.query(next, { after: orders.pageInfo.endCursor })).toEqual({
      orders: { nodes: [{ number: "mine" }, { number: "mine too" }], pageInfo: { hasPreviousPage: false } },
    });
  });
});

describe("a customer", () => {
  it("reads their own record and orders, and every product", async () => {
    const own = `query ($ids: [ID!]!) { nodes(ids: $ids) { id } customers { nodes { handle } }
      orders { totalCount } product(sku: "theirs") { name } }`;

    expect(await me.query(own, { ids: mine.ids })).toEqual({
      nodes: mine.ids.map((id) => ({ id })),
      customers: { nodes: [{ handle: "mine" }] },
      orders: { totalCount: 2 },
      product: { name: "theirs" },
    });
    expect(await fetched(me, "/orders/mine/lines.csv")).toEqual(
      await fetched(staff, "/orders/mine/lines.csv"),
    );
  });

  it.each(everyMutation(samples))("may not run %s", async (mutation) => {
    expect(await me.errors(mutation)).toEqual(["FORBIDDEN: Only staff may write."]);
  });

  it.each(queries.filter(isForStaff))("may not read $field", async ({ documents: [document] }) => {
    expect(await me.send(document!)).toMatchObject({
      data: null,
      errors: [{ extensions: { code: "FORBIDDEN" } }],
    });
    expect(await staff.errors(document!)).toEqual([]);
  });

  it("is told that they are not staff", async () => {
    expect(await Promise.all([me, staff].map((client) => client.query("{ viewer { isStaff } }")))).toEqual([
      { viewer: { isStaff: false } },
      { viewer: { isStaff: true } },
    ]);
  });

  it("is not served from what staff asked a moment before", async () => {
    const query = `{ order(number: "theirs") { number } }`;
    const clients = [staff, me, staff, me];

    expect(await Promise.all(clients.map((client) => client.query(query)))).toEqual(
      clients.map((client) => ({ order: client === staff ? { number: "theirs" } : null })),
    );
  });
});

describe("a caller with no token", () => {
  const plainest = queries.flatMap(({ documents }) => documents.slice(0, 1));
  const disguised = [
    "{ __typename orders { totalCount } }",
    "{ __schema: orders { totalCount } }",
    "{ ... on Query { orders { totalCount } } }",
  ];

  it("gets no data from any root field", async () => {
    for (const document of [...plainest, ...everyMutation(samples), ...disguised]) {
      const { status, data, errors } = await api.send(document);
      expect([status, data, errors?.[0]?.extensions]).toEqual([401, undefined, { code: "UNAUTHENTICATED" }]);
    }
  });

  it.each(exports)("is refused %s", async (path) => {
    expect(await fetched(api, path)).toMatchObject({ status: 401 });
  });
});
