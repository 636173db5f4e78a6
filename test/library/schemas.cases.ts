import { expect, it } from "@jest/globals";
import { eq, sql } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";
import * as js from "graphql";
import { defineConnection, RequestError } from "../../src/engine/index.js";
import { aLoggedDatabase } from "./drivers.js";

export const { db, logged } = await aLoggedDatabase(`
  create type state as enum ('OPEN', 'DONE');
  create type rating as enum ('G', 'PG-13');
  create table lists (id int primary key);
  create table todos (id int primary key, "listId" int, state state, due timestamp, rating rating, kind text);
  insert into lists values (1), (2);
  insert into todos (id, "listId", state, due) values (1, 1, 'OPEN', '2026-01-01 11:00:00.123456'), (2, 1, 'OPEN', null), (3, 1, 'DONE', null), (4, 2, 'DONE', 'infinity');
  update todos set rating = 'PG-13', kind = 'odd job' where id = 2;
  create table pins as select 2 as "listId", id as "todoId" from todos where id < 4`);

const listTable = pg.pgTable("lists", { id: pg.integer().primaryKey() });
const todoTable = pg.pgTable("todos", {
  id: pg.integer().primaryKey(),
  listId: pg.integer(),
  state: pg.pgEnum("state", ["OPEN", "DONE"])(),
  due: pg.timestamp(),
  rating: pg.pgEnum("rating", ["G", "PG-13"])(),
  kind: pg.text({ enum: ["errand", "odd job"] }),
});
const pinTable = pg.pgTable("pins", { listId: pg.integer(), todoId: pg.integer() });
export const todo = {
  name: "Todo",
  table: todoTable,
  key: ["id"],
  parent: { listId: "id" },
  sorts: { DUE: "due" },
  sums: { ids: "id", halves: sql`${todoTable.id} / 2.0` },
  filters: {
    id: "id",
    state: "state",
    due: "due",
    rating: "rating",
    kind: "kind",
  },
  through: { pinned: { table: pinTable, parent: { listId: "id" }, node: { todoId: "id" } } },
} as const;
export const list = { name: "List", table: listTable, key: ["id"] } as const;
export const LINK = eq(todoTable.listId, listTable.id);

export const todos = defineConnection(todo);
/** A second connection over the same rows, which shares their node type. */
export const pin = {
  ...todo,
  name: "Pin",
  defaultOrder: [{ field: "DUE", direction: "DESC" }],
  maxPageSize: 2,
} as const;
export const pins = defineConnection(pin);
export const lists = defineConnection({
  ...list,
  filters: { hasTodo: todos.matching(LINK) },
  lists: { pins: { to: () => pins, through: "pinned" } },
});

/** What holds for a schema of lists, their todos and their pins, whichever library has built it. */
export function servesTodos(schema: js.GraphQLSchema) {
  const ask = async (source: string) =>
    JSON.parse(JSON.stringify(await js.graphql({ schema, source, contextValue: { db } })));

  it("serves nested connections, with every field and argument", async () => {
    const page =
      "totalCount(upTo: 9) pageInfo { hasNextPage } pagination { window(size: 1) } intervals(size: 5) { count }";
    const todos = `todos(first: 1, orderBy: [{ field: DUE }], filter: { not: { state: { eq: DONE } } })`;

    expect(
      await ask(
        `{ lists(filter: { hasTodo: { state: { in: [OPEN] } } }) { nodes { id ${todos} { ${page} edges { node { id due } } } } } }`,
      ),
    ).toEqual({
      data: {
        lists: {
          nodes: [
            {
              id: 1,
              todos: {
                totalCount: 2,
                pageInfo: { hasNextPage: true },
                pagination: { window: [1] },
                intervals: [{ count: 2 }],
                edges: [{ node: { id: 1, due: "2026-01-01T11:00:00.123456Z" } }],
              },
            },
          ],
        },
      },
    });
  });

  it("serves sums, and the page around a row", async () => {
    const todos =
      "todos(first: 2, around: 3) { sums { ids halves } pagination { currentPage } nodes { id } }";

    expect((await ask(`{ lists { nodes { ${todos} } } }`)).data.lists.nodes).toEqual([
      { todos: { sums: { ids: "6", halves: "3" }, pagination: { currentPage: 2 }, nodes: [{ id: 3 }] } },
      { todos: { sums: { ids: "4", halves: "2" }, pagination: { currentPage: 1 }, nodes: [] } },
    ]);
  });

  it("gives a refusal its code", async () => {
    const { errors } = await js.graphql({
      schema,
      source: '{ lists(after: "x") { totalCount } }',
      contextValue: { db },
    });

    expect(errors?.[0]?.extensions).toEqual({ code: "INVALID_CURSOR" });
    expect(errors?.[0]?.originalError).toBeInstanceOf(js.GraphQLError);
    expect(errors?.[0]?.originalError).toBeInstanceOf(RequestError);
  });

  it("names a stored moment that it cannot write", async () => {
    const { errors } = await ask("{ lists(last: 1) { nodes { todos { nodes { due } } } } }");

    expect(errors[0].message).toContain("The stored value infinity");
  });

  it("filters by a list of numbers, and by enums whose values are no GraphQL names", async () => {
    const filter = "{ id: { in: [1, 2] }, rating: { eq: PG_13 }, kind: { in: [odd_job] } }";

    expect(await ask(`{ lists(first: 1) { nodes { todos(filter: ${filter}) { nodes { id } } } } }`)).toEqual({
      data: { lists: { nodes: [{ todos: { nodes: [{ id: 2 }] } }] } },
    });
  });

  it("reads a declared many-to-many list with its parents, in one statement from the first request on", async () => {
    const source = `query ($first: Int) { lists { nodes {
      pins(first: $first, orderBy: [{ field: DUE }]) { totalCount nodes { __typename id } } } } }`;
    const nodes = [
      { pins: { totalCount: 0, nodes: [] } },
      { pins: { totalCount: 3, nodes: [{ __typename: "Todo", id: 1 }] } },
    ];

    for (let request = 0; request < 2; request++) {
      logged.length = 0;
      expect(
        await js.graphql({ schema, source, variableValues: { first: 1 }, contextValue: { db } }),
      ).toEqual({ data: { lists: { nodes } } });
      expect(logged).toHaveLength(1);
    }
  });

  it("describes a connection's own largest page and default order", () => {
    const { args } = (schema.getType("List") as js.GraphQLObjectType).getFields().pins!;

    expect(Object.fromEntries(args.map(({ name, description }) => [name, description]))).toMatchObject({
      first: "Rows from the start, up to 2. 2 if there is no `last` either.",
      orderBy: "Fields to sort by. The key breaks ties. Without this: DUE DESC.",
    });
  });
}
