import { expect, it } from "@jest/globals";
import fc from "fast-check";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder, aProduct } from "../support/builders.js";
import { forAll } from "../support/property.js";

const api = await anApi();

// Plain SQL stores these, so they include what the API would refuse or tidy in a new value.
const text = fc.constantFrom("Mug", " padded ", "", " ", "é🧾\n", "x".repeat(300));
const optional = <Value>(values: fc.Arbitrary<Value>) => fc.option(values, { freq: 3 });
const decimal = (digits: number) =>
  fc
    .tuple(
      fc.bigInt(1n - 10n ** BigInt(digits), 10n ** BigInt(digits) - 1n),
      fc.constantFrom("", ".5", ".354", ".000001", ".999999"),
    )
    .map((parts) => parts.join(""));
const moment = fc.constantFrom(
  "0001-01-01 00:00Z",
  "2024-02-29 23:59:59.999999+05:30",
  "9999-12-31 23:59:59Z",
);

const shops = fc.record({
  customer: fc.record({
    handle: text,
    name: text,
    email: optional(fc.oneof(text, fc.constant("a@b.example"))),
    country: optional(text),
    status: fc.constantFrom("REGISTERED", "ACTIVE"),
    archived_at: optional(moment),
  }),
  product: fc.record({
    sku: text,
    name: text,
    category: optional(text),
    tags: fc.constantFrom("{}", "{gift}", "{gift,gift}", '{"",a}'),
  }),
  order: fc.record({
    number: text,
    status: fc.constantFrom("OPEN", "CANCELLED"),
    currency: fc.constantFrom("EUR", "DEM", "ABC", null),
    placed_at: moment,
    discount: decimal(28),
    shipping: decimal(2),
    tax: decimal(2),
    tax_included: fc.boolean(),
  }),
  line: fc.record({
    quantity: fc.oneof(decimal(1), decimal(9), fc.constant("-2147483647.999999")),
    unit_price: fc.oneof(decimal(1), decimal(18)),
    own_amount: optional(decimal(28)),
    description: optional(fc.oneof(text, fc.constant("x".repeat(10_001)))),
    shipped_at: optional(moment),
  }),
});

/** Every field of the type's update, as the schema has them. An order's customer is read through its object. */
async function writeBack(type: string, id: string) {
  const { __type } = await api.query(`{ __type(name: "Update${type}Input") { inputFields { name } } }`);
  const fields = __type.inputFields.map(({ name }) => (name === "customerId" ? "customer { id }" : name));
  const { node } = await api.query(`query ($id: ID!) { node(id: $id) { ... on ${type} { ${fields} } } }`, {
    id,
  });
  const { customer, ...input } = node;
  await api.query(
    `mutation ($id: ID!, $input: Update${type}Input!) { update${type}(id: $id, input: $input) { __typename } }`,
    { id, input: { ...input, customerId: customer?.id } },
  );
}

const stored = () =>
  Promise.all(
    ["customers", "products", "orders", "order_lines"].map(async (table) => [
      ...(await api.sql.unsafe(
        `select (to_jsonb(stored) - 'version' - 'updated_at')::text from ${table} stored order by 1`,
      )),
    ]),
  );

it("changes nothing but versions when each kind of object is saved as it was read", async () => {
  let serial = 0;
  // A code must be unique, and keeps its spaces.
  const code = (given: string) => given.replace(/^ ?/, `$&${++serial}`);

  await forAll(shops, 40, async (shop) => {
    const customer = await aCustomer(api, { ...shop.customer, handle: code(shop.customer.handle) });
    const product = await aProduct(api, { ...shop.product, sku: code(shop.product.sku) });
    const order = await anOrder(api, {
      ...shop.order,
      number: code(shop.order.number),
      customer_id: customer.key,
      lines: [{ ...shop.line, product_id: product.key }],
    });
    const before = await stored();
    const ids = { Customer: customer.id, Product: product.id, Order: order.id, OrderLine: order.lineId(1) };
    for (const [type, id] of Object.entries(ids)) await writeBack(type, id);

    expect(await stored()).toEqual(before);
  });
});
