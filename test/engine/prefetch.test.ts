import { expect, it } from "@jest/globals";
import { drizzle } from "drizzle-orm/postgres-js";
import fc from "fast-check";
import { extendSchema, graphql, isObjectType, parse, type GraphQLSchema } from "graphql";
import { seed } from "../../src/db/demo/seed.js";
import type { Viewer } from "../../src/api/context.js";
import { schema } from "../../src/server/graphql/schema.js";
import { aDatabase } from "../support/database.js";
import { forAll, maybe } from "../support/property.js";

const { db: pool, sql } = await aDatabase();
await seed(pool, { lines: 60, ordinaryOrders: 30 });
const orders =
  await sql`select number, customer_id, handle from orders join customers using (customer_id) order by order_id limit 4`;

let statements = 0;
const db = drizzle(sql, { logger: { logQuery: () => void statements++ } });

/** A copy whose resolvers get no `info`, without which the engine neither prefetches nor joins references. */
const general = extendSchema(schema, parse("scalar Copy"));
for (const type of Object.values(general.getTypeMap()).filter(isObjectType)) {
  for (const field of Object.values(type.getFields())) {
    const { resolve } = field;
    if (resolve && /^(\w+Connection|Order|Customer|Product)!?$/.test(String(field.type)))
      field.resolve = (root, args, context) => resolve(root, args, context, undefined as never);
  }
}

async function ask(on: GraphQLSchema, source: string, viewer: Viewer = { role: "staff" }) {
  const before = statements;
  const { data, errors = [] } = await graphql({ schema: on, source, contextValue: { db, viewer } });
  const reply = { data, errors: [...new Set(errors.map(({ message }) => message))] };
  return { reply: JSON.parse(JSON.stringify(reply)), statements: statements - before };
}

const cursorsOf = async (number: string, sort = "") =>
  (
    await ask(general, `{ order(number: "${number}") { orderLines(first: 3 ${sort}) { edges { cursor } } } }`)
  ).reply.data.order.orderLines.edges.map(({ cursor }: { cursor: string }) => cursor) as string[];
const BY_PRICE = "orderBy: [{ field: UNIT_PRICE, direction: DESC }]";
const cursors = [
  ...(await cursorsOf(orders[0]!.number)),
  ...(await cursorsOf(orders[0]!.number, BY_PRICE)),
  "x",
];

const some = (...parts: (string | fc.Arbitrary<string>)[]) =>
  fc
    .tuple(...parts.map((part) => maybe(typeof part === "string" ? fc.constant(part) : part)))
    .map((chosen) => chosen.join(" "));
const size = (name: string) => fc.integer({ min: 0, max: 4 }).map((count) => `${name}: ${count}`);
const paging = fc.oneof(
  some(size("first"), size("last")),
  fc.integer({ min: 1, max: 9 }).map((page) => `first: 2 page: ${page}`),
);
const cursor = (name: string) => fc.constantFrom(...cursors).map((text) => `${name}: "${text}"`);

function aList(name: string, args: fc.Arbitrary<string>, node: fc.Arbitrary<string>) {
  const parts = some(
    "totalCount",
    "most: totalCount(upTo: 2)",
    "pageInfo { hasNextPage hasPreviousPage endCursor }",
    "pagination @include(if: false) { currentPage }",
    node.map((fields) => `edges { cursor node { __typename ${fields} } }`),
  );
  return fc
    .tuple(paging, args, parts)
    .map(
      ([page, more, fields]) => `${name}(${`${page} ${more}`.trim() || "first: 3"}) { __typename ${fields} }`,
    );
}

const line = some(
  "id quantity shippedAt",
  "product { sku }",
  "order { number }",
  aList("details", fc.constant(""), fc.constant("name")),
);
const lineArguments = fc.oneof(
  some(BY_PRICE),
  some(BY_PRICE, fc.oneof(cursor("after"), cursor("before"))),
  fc.constant("filter: { quantity: { gt: 2 } }"),
);
const order = some(
  "number placedAt",
  "customer { name }",
  aList("orderLines", lineArguments, line),
  aList("more: orderLines", fc.constant(""), line),
);
const orderList = aList("orders", some("orderBy: [{ field: PLACED_AT }]"), order);
const query = fc.oneof(
  fc
    .tuple(fc.constantFrom("none", orders[0]!.number, ...orders.map(({ number }) => number)), order)
    .map(([number, fields]) => `{ order(number: "${number}") { id ${fields} } }`),
  orderList.map((list) => `{ ${list} }`),
  orderList.map((list) => `{ customer(handle: "${orders[0]!.handle}") { ${list} } }`),
);
const viewer = fc.constantFrom<Viewer>(
  { role: "staff" },
  ...orders
    .slice(0, 2)
    .map(({ customer_id }) => ({ role: "customer" as const, customerId: BigInt(customer_id) })),
);

it("gives the reply of the general path, errors and scope included, in fewer statements", async () => {
  const seen = { fewer: 0, errors: 0, hidden: 0 };

  await forAll(fc.tuple(query, viewer), 250, async ([source, viewer]) => {
    const [ahead, plain] = [await ask(schema, source, viewer), await ask(general, source, viewer)];

    expect(ahead.reply).toEqual(plain.reply);
    seen.fewer += Number(ahead.statements < plain.statements);
    seen.errors += Number(plain.reply.errors.length > 0);
    seen.hidden += Number(plain.reply.data?.order === null && !source.includes('"none"'));
  });

  expect(seen.fewer).toBeGreaterThan(80);
  expect(Math.min(seen.errors, seen.hidden)).toBeGreaterThan(5);
});
