import { makeExecutableSchema } from "@graphql-tools/schema";
import { expect, it } from "@jest/globals";
import { sql } from "drizzle-orm";
import { integer, pgTable } from "drizzle-orm/pg-core";
import { drizzle } from "drizzle-orm/postgres-js";
import { graphql, type GraphQLFieldResolver } from "graphql";
import { defineConnection } from "../../src/engine/index.js";
import { connectionSdl } from "../../src/engine/graphql/index.js";
import { aDatabase } from "../support/database.js";
import { codeBlocksOf } from "../support/docs.js";

const database = await aDatabase({ migrated: false });
await database.sql.unsafe(`
  create table lists (id int primary key);
  create table todos (id int primary key, list int not null, due int);
  insert into lists values (1), (2);
  insert into todos select n, 1, n from generate_series(1, 9) n`);

const logged: string[] = [];
const db = drizzle(database.sql, { logger: { logQuery: (text) => void logged.push(text) } });
const lists = defineConnection({
  name: "List",
  table: pgTable("lists", { id: integer().primaryKey() }),
  lists: { todos: { to: () => todos } },
  key: ["id"],
});
const table = pgTable("todos", { id: integer().primaryKey(), list: integer().notNull(), due: integer() });
const todos = defineConnection({
  name: "Todo",
  table,
  key: ["id"],
  parent: { list: "id" },
  sorts: { DUE: "due" },
  filters: { due: "due" },
});

type Args = typeof todos.$inferArgs;
const todosOf = (args: Args, context = { db }, id = 1) => todos.resolve(context, args, { parent: { id } });
const after = async (args: Args = {}) => ({
  ...args,
  after: (await todosOf({ ...args, first: 1 }).pageInfo()).endCursor,
});

type Resolver = GraphQLFieldResolver<{ id: number }, { db: typeof db }, Args>;
const list: Resolver = (_, __, context, info) => lists.find(context, { id: 1 }, { info });
const ofList: Resolver = (parent, args, context, info) => todos.resolve(context, args, { parent, info });
const { typeDefs, resolvers } = connectionSdl(
  "type Query { list: List } type List { todos: TodoConnection } type Todo { id: Int }",
  [todos],
);
const schema = makeExecutableSchema({
  typeDefs,
  resolvers: [resolvers, { Query: { list }, List: { todos: ofList } }],
});
const ask = () =>
  graphql({ schema, source: "{ list { todos { totalCount nodes { id } } } }", contextValue: { db } });

/** For each comment that heads a block of SQL, work whose last statement that is. */
const KINDS: Record<string, () => Promise<unknown>> = {
  lookup: () => lists.find({ db }, { id: 1 }),
  page: async () => todosOf(await after()).nodes(),
  "sorted page": async () => todosOf(await after({ orderBy: [{ field: "DUE" }] })).nodes(),
  "filtered page": () => todosOf({ filter: { due: { gt: 3 } } }).nodes(),
  batch: (context = { db }) => Promise.all([1, 2].map((id) => todosOf({}, context, id).nodes())),
  probe: async () => todosOf(await after()).pageInfo(),
  count: () => todosOf({}).totalCount(),
  rank: async () => todosOf(await after()).pagination(),
  slice: () => todosOf({ first: 2, page: 2 }).nodes(),
  boundaries: () => todosOf({}).intervals(4),
  aggregate: () => todosOf({}).aggregate((rows) => sql`select max(due) from todos where ${rows}`),
  combination: () => ask(),
};

/** The page breaks lines where it likes, and leaves out quotes. */
const compact = (text: string) => text.replace(/[\s"]/g, "");

const shown = (await codeBlocksOf("docs/statements.md"))
  .filter(({ language }) => language === "sql")
  .flatMap(({ code }) => code.split(/^-- /m).slice(1))
  .map((part) => [part.slice(0, part.indexOf("\n")), part.slice(part.indexOf("\n"))] as const);

it("shows each kind of statement", () => {
  expect(shown.map(([kind]) => kind)).toEqual(Object.keys(KINDS));
});

it.each(shown)("shows the whole statement of a %s", async (kind, text) => {
  await KINDS[kind]!();

  expect(compact(logged.at(-1)!)).toBe(compact(text));
});
