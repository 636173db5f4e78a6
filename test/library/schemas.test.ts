import "reflect-metadata";
import { makeExecutableSchema } from "@graphql-tools/schema";
import { describe, expect, it } from "@jest/globals";
import { eq } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";
import * as js from "graphql";
import * as tg from "type-graphql";
import { defineConnection } from "../../src/connection/api/public.js";
import { connectionFields, connectionSdl, DateTime } from "../../src/connection/graphql/public.js";
import { defineConnection as defineWithClasses } from "../../src/index.js";
import { aDatabase } from "../support/database.js";

const { db, sql } = await aDatabase({ migrated: false });
await sql.unsafe(`
  create type state as enum ('OPEN', 'DONE');
  create table lists (id int primary key);
  create table todos (id int primary key, "listId" int, state state, due timestamp);
  insert into lists values (1), (2);
  insert into todos values (1, 1, 'OPEN', '2026-01-01 11:00:00.123456'), (2, 1, 'OPEN', null), (3, 1, 'DONE', null), (4, 2, 'DONE', 'infinity')`);

const listTable = pg.pgTable("lists", { id: pg.integer().primaryKey() });
const todoTable = pg.pgTable("todos", {
  id: pg.integer().primaryKey(),
  listId: pg.integer(),
  state: pg.pgEnum("state", ["OPEN", "DONE"])(),
  due: pg.timestamp(),
});
const todo = {
  name: "Todo",
  table: todoTable,
  key: ["id"],
  parent: { listId: "id" },
  sorts: { DUE: "due" },
  filters: { state: "state", due: "due" },
} as const;
const list = { name: "List", table: listTable, key: ["id"] } as const;
const LINK = eq(todoTable.listId, listTable.id);

const todos = defineConnection(todo);
const lists = defineConnection({ ...list, filters: { hasTodo: todos.matching(LINK) } });

// Each of these schemas also has a PageInfo of its own.

function inGraphqlJs() {
  const flag = { type: new js.GraphQLNonNull(js.GraphQLBoolean) };
  const PageInfo = new js.GraphQLObjectType({ name: "PageInfo", fields: { hasNextPage: flag } });
  const field = connectionFields([PageInfo]);
  const id = { type: js.GraphQLInt };
  const Todo = new js.GraphQLObjectType({ name: "Todo", fields: { id, due: { type: DateTime } } });
  const List = new js.GraphQLObjectType({
    name: "List",
    fields: { id, todos: field(todos, Todo, { under: true }) },
  });
  const fields = { lists: field(lists, List), other: { type: PageInfo } };
  return new js.GraphQLSchema({ query: new js.GraphQLObjectType({ name: "Query", fields }) });
}

function inSdl() {
  const { typeDefs, resolvers } = connectionSdl(
    `type Query { lists: ListConnection!  other: PageInfo }
     type List { id: Int  todos: TodoConnection! }
     type Todo { id: Int  due: DateTime }
     type PageInfo { hasNextPage: Boolean! }`,
    [lists, todos],
  );
  const own = {
    Query: { lists: (_: unknown, args: object, context: never) => lists.resolve(context, args) },
    List: {
      todos: (parent: never, args: object, context: never) => todos.resolve(context, args, { parent }),
    },
  };
  return makeExecutableSchema({ typeDefs, resolvers: [resolvers, own] });
}

function inTypeGraphql() {
  @tg.ObjectType()
  class PageInfo {
    @tg.Field(() => tg.Int) pages!: number;
  }
  @tg.ObjectType()
  class Todo {
    @tg.Field(() => tg.Int) id!: number;
    @tg.Field(() => DateTime, { nullable: true }) due!: Date;
  }
  @tg.ObjectType()
  class List {
    @tg.Field(() => tg.Int) id!: number;
  }
  const todos = defineWithClasses({ ...todo, node: () => Todo });
  const lists = defineWithClasses({ ...list, node: () => List, filters: { hasTodo: todos.matching(LINK) } });

  @tg.Resolver(() => List)
  class Resolver {
    @tg.Query(() => PageInfo) other() {}
    @tg.Query(() => lists.Connection)
    lists(@tg.Args(() => lists.Args) args: object) {
      return lists.resolve({ db }, args);
    }
    @tg.FieldResolver(() => todos.Connection)
    todos(@tg.Root() parent: List, @tg.Args(() => todos.Args) args: object) {
      return todos.resolve({ db }, args, { parent });
    }
  }
  return tg.buildSchemaSync({ resolvers: [Resolver] });
}

describe.each([
  ["graphql-js", inGraphqlJs],
  ["SDL", inSdl],
  ["type-graphql", inTypeGraphql],
])("a schema in %s", (_, build) => {
  const schema = build();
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

  it("gives a refusal its code", async () => {
    const { errors } = await js.graphql({
      schema,
      source: '{ lists(after: "x") { totalCount } }',
      contextValue: { db },
    });

    expect(errors?.[0]?.extensions).toEqual({ code: "INVALID_CURSOR" });
    expect(errors?.[0]?.originalError).toBeInstanceOf(js.GraphQLError);
  });

  it("names a stored moment that it cannot write", async () => {
    const { errors } = await ask("{ lists(last: 1) { nodes { todos { nodes { due } } } } }");

    expect(errors[0].message).toContain("The stored value infinity");
  });
});
