import { expect, it } from "@jest/globals";
import { globalId } from "../../src/api/global-id.js";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder } from "../support/builders.js";

const api = await anApi();
const customer = await aCustomer(api);
const order = await anOrder(api, { customer_id: customer.key, lines: 1 });
await api.sql`insert into order_line_details values (${order.key}, 1, 1, 'Batch', 'A')`;

const nodes = async (ids: string[]) =>
  (await api.query("query ($ids: [ID!]!) { nodes(ids: $ids) { __typename id } }", { ids })).nodes;

it("gives the first row of each table an id of its own, which fetches it again", async () => {
  const { order: found } = await api.query(`{ order(number: "${order.number}") {
    id customer { id } orderLines { nodes { id product { id } details { nodes { id } } } } } }`);
  const [line] = found.orderLines.nodes;
  const ids = [found, line, line.details.nodes[0], found.customer, line.product].map(({ id }) => id);

  // Clients keep these, so they can never change.
  expect(await nodes(ids)).toEqual([
    { __typename: "Order", id: "T3JkZXI6MQ" },
    { __typename: "OrderLine", id: "T3JkZXJMaW5lOjE6MQ" },
    { __typename: "OrderLineDetail", id: "T3JkZXJMaW5lRGV0YWlsOjE6MTox" },
    { __typename: "Customer", id: "Q3VzdG9tZXI6MQ" },
    { __typename: "Product", id: "UHJvZHVjdDox" },
  ]);
});

it("answers null, in its place, for an id that is unknown or malformed", async () => {
  const forged = [
    "Order:01",
    "Order:1:1",
    "Order:99999999999999999999",
    "Nothing:1",
    "OrderLine:1:4294967297",
  ];
  const bad = ["", "?", globalId("Order", 999n), ...forged.map((text) => btoa(text).replaceAll("=", ""))];
  const good = { __typename: "Order", id: order.id };

  expect(await nodes([order.id, ...bad, order.id])).toEqual([good, ...bad.map(() => null), good]);
  expect(await api.query('{ node(id: "?") { id } }')).toEqual({ node: null });
});

it.each([
  ["order", "number", order.id, order.number],
  ["customer", "handle", customer.id, customer.handle],
  ["product", "sku", order.product.id, order.product.sku],
])("finds %s by id, and failing that by %s", async (field, name, id, value) => {
  const query = `query ($id: ID, $value: String) { found: ${field}(id: $id, ${name}: $value) { id } }`;
  const find = async (variables: object) => (await api.query(query, variables)).found;

  expect(await find({ id, value: "other" })).toEqual({ id });
  expect(await find({ id: order.lineId(1), value })).toEqual({ id });
  expect(await find({ value: "no\0such" })).toBeNull();
  expect(await api.errors(query)).toEqual([`BAD_USER_INPUT: Give id or ${name}.`]);
});
