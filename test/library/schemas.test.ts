import { makeExecutableSchema } from "@graphql-tools/schema";
import { describe } from "@jest/globals";
import * as js from "graphql";
import { connectionFields, connectionSdl, DateTime } from "../../src/engine/graphql/index.js";
import { lists, pins, servesTodos, todos } from "./schemas.cases.js";

// Each of these schemas also has a PageInfo of its own.

function inGraphqlJs() {
  const flag = { type: new js.GraphQLNonNull(js.GraphQLBoolean) };
  const PageInfo = new js.GraphQLObjectType({ name: "PageInfo", fields: { hasNextPage: flag } });
  const field = connectionFields([PageInfo]);
  const id = { type: js.GraphQLInt };
  const Todo = new js.GraphQLObjectType({ name: "Todo", fields: { id, due: { type: DateTime } } });
  const List = new js.GraphQLObjectType({
    name: "List",
    fields: {
      id,
      todos: field(todos, Todo, { under: true }),
      pins: field(pins, Todo, { through: "pinned" }),
    },
  });
  const fields = { lists: field(lists, List), other: { type: PageInfo } };
  return new js.GraphQLSchema({ query: new js.GraphQLObjectType({ name: "Query", fields }) });
}

function inSdl() {
  const { typeDefs, resolvers } = connectionSdl(
    `type Query { lists: ListConnection!  other: PageInfo }
     type List { id: Int  todos: TodoConnection!  pins: PinConnection! }
     type Todo { id: Int  due: DateTime }
     type PageInfo { hasNextPage: Boolean! }`,
    [lists, todos, { connection: pins, node: "Todo" }],
  );
  const own = {
    Query: {
      lists: (_: unknown, args: object, context: never, info: never) =>
        lists.resolve(context, args, { info }),
    },
    List: {
      todos: (parent: never, args: object, context: never) => todos.resolve(context, args, { parent }),
      pins: (parent: never, args: object, context: never, info: never) =>
        pins.resolve(context, args, { parent, through: "pinned", info }),
    },
  };
  return makeExecutableSchema({ typeDefs, resolvers: [resolvers, own] });
}

describe("a schema in graphql-js", () => servesTodos(inGraphqlJs()));
describe("a schema in SDL", () => servesTodos(inSdl()));
