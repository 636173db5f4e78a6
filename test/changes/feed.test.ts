import { describe, expect, it } from "@jest/globals";
import { numberAllChanges } from "../../src/api/changes/feed.js";
import { OrderChangesDocument, OrdersDocument } from "../generated/operations.js";
import { anApi } from "../support/api.js";
import { anOrder, range } from "../support/builders.js";
import { aWatchedApi } from "../support/plans.js";
import { aReader, storedOrders } from "./reader.js";

const api = await anApi();

async function aReaderWhoIsUpToDate() {
  const reader = aReader(api);
  await reader.catchUp();
  return reader;
}

it("gives a cursor for an empty store, and the first order after it", async () => {
  const reader = aReader(api);

  expect(await reader.readPage()).toEqual({
    restarted: false,
    nodes: [],
    pageInfo: { hasNextPage: false, endCursor: expect.any(String) },
  });
  const { number } = await anOrder(api);
  expect(await reader.catchUp()).toEqual([number]);
});

it("gives each order once, at its latest change, and then nothing", async () => {
  const reader = await aReaderWhoIsUpToDate();
  const [a, b] = [await anOrder(api, { lines: 2 }), await anOrder(api)];
  await a.deleteLine(1);

  expect(await reader.catchUp()).toEqual([b.number, a.number]);
  expect(await reader.catchUp()).toEqual([]);
});

it("begins from now if asked to, unless it has a cursor", async () => {
  const read = async (after?: string) => {
    const fields = "restarted nodes { orderId } pageInfo { endCursor hasNextPage }";
    const query = `query ($after: String) { orderChanges(fromNow: true, after: $after) { ${fields} } }`;
    return (await api.query(query, { after })).orderChanges;
  };
  await anOrder(api);

  const start = await read();
  const { id } = await anOrder(api);

  expect(start).toMatchObject({ nodes: [], pageInfo: { hasNextPage: false } });
  expect(await read(start.pageInfo.endCursor)).toMatchObject({ restarted: false, nodes: [{ orderId: id }] });
});

it("goes on from an edge's cursor", async () => {
  const { saved } = await aReaderWhoIsUpToDate();
  const [a, b] = [await anOrder(api), await anOrder(api)];
  const page = `query ($after: String) {
    orderChanges(first: 1, after: $after) { edges { cursor node { orderId } } pageInfo { hasNextPage } } }`;
  const one = (await api.query(page, { after: saved.after })).orderChanges;
  const two = (await api.query(page, { after: one.edges[0].cursor })).orderChanges;

  expect([one, two]).toMatchObject([
    { edges: [{ node: { orderId: a.id } }], pageInfo: { hasNextPage: true } },
    { edges: [{ node: { orderId: b.id } }], pageInfo: { hasNextPage: false } },
  ]);
});

it("gives a 1,000-line order that commits after smaller, later ones", async () => {
  const reader = await aReaderWhoIsUpToDate();
  await api.sql.begin(async (tx) => {
    await anOrder({ ...api, sql: tx as never }, { number: "LATE", lines: 1000 });
    for (const number of ["SOON-1", "SOON-2"]) {
      await anOrder(api, { number, lines: 1 });
      expect(await reader.catchUp()).toEqual([number]);
    }
  });

  expect(await reader.catchUp()).toEqual(["LATE"]);
});

it("gives a committed change while another to the same order is open, and that one later", async () => {
  const reader = await aReaderWhoIsUpToDate();
  const { key, number } = await anOrder(api);
  await api.sql.begin("isolation level repeatable read", async (tx) => {
    await tx`update orders set status = 'PAID' where order_id = ${key}`;
    expect(await reader.catchUp()).toEqual([number]);
    await tx`update orders set status = 'SHIPPED' where order_id = ${key}`;
  });

  expect(await reader.catchUp()).toEqual([number]);
});

it.each([
  "update orders set currency = 'EUR' where order_id = $1",
  "update orders set order_id = -order_id where order_id = $1 + 1",
  "update order_lines set description = 'Blue' where order_id = $1",
  "insert into order_line_details values ($1, 1, 1, 'Batch', 'A')",
  "delete from orders where order_id = $1",
  "truncate order_lines cascade",
  "truncate orders cascade",
])("follows %s", async (statement) => {
  const { key } = await anOrder(api, { lines: 1 });
  await anOrder(api);
  const reader = await aReaderWhoIsUpToDate();
  await api.sql.unsafe(statement, statement.includes("$1") ? [key] : []);

  expect(await reader.catchUp()).not.toEqual([]);
  expect(reader.saved.copy).toEqual(await storedOrders(api));
});

it("follows a writer who has grants on the orders alone", async () => {
  const reader = await aReaderWhoIsUpToDate();
  const role = `${new URL(api.database.url).pathname.slice(1)}_writer`;
  await api.sql.begin((tx) =>
    tx.unsafe(`
      create role ${role}; grant insert on orders to ${role}; set local role ${role};
      insert into orders (number) values ('GRANTED');
      reset role; drop owned by ${role}; drop role ${role}`),
  );

  expect(await reader.catchUp()).toEqual(["GRANTED"]);
});

it("keeps one row for an order that changed often and was never read", async () => {
  const order = await anOrder(api, { lines: 5 });
  for (const lineNumber of range(1, 5)) await order.deleteLine(lineNumber);
  await numberAllChanges(api.database.db);

  expect(
    await api.sql`select order_id from order_change_notes
      union all select order_id from order_changes where order_id = ${order.key}`,
  ).toEqual([{ order_id: order.key }]);
});

describe("refuses", () => {
  it.each([-1, 1001])("first: %d", async (first) => {
    expect(await api.errors(OrderChangesDocument, { first })).toEqual([
      `BAD_USER_INPUT: first must be from 0 to 1000, not ${first}.`,
    ]);
  });

  it("a cursor that is cut, altered or of a list", async () => {
    const own = (await aReaderWhoIsUpToDate()).saved.after!;
    const ofList = (await api.query(OrdersDocument, {})).orders.pageInfo.endCursor;

    for (const after of [own.slice(0, -1), `${own}A`, own.replace(/^A/, "B"), ofList, "\0"]) {
      expect(await api.errors(OrderChangesDocument, { after })).toEqual([
        "INVALID_CURSOR: after is not a cursor of orderChanges. Pass one back exactly as it came.",
      ]);
    }
  });
});

it("polls with one statement, a few buffers and no write, even past unvacuumed notes and an open transaction", async () => {
  const watched = await aWatchedApi();
  await watched.sql`alter table order_change_notes set (autovacuum_enabled = off)`;
  const reader = aReader(watched);
  const state = () => watched.sql`select xmin::text, * from order_change_eras`;

  await watched.sql.begin(async (open) => {
    await open`insert into orders (number) values ('OPEN')`;
    await watched.sql`insert into orders (number) select n from generate_series(1, 10000) n`;
    expect(await reader.catchUp()).toHaveLength(10_000);
    await reader.readPage();
    const before = await state();
    const statements = await watched.statementsOf(reader.readPage);

    expect(statements).toHaveLength(1);
    expect(statements[0]!.buffers).toBeLessThan(20);
    expect(await state()).toEqual(before);
  });
});
