import { describe, expect, it } from "@jest/globals";
import SchemaBuilder from "@pothos/core";
import RelayPlugin from "@pothos/plugin-relay";
import { gt } from "drizzle-orm";
import * as js from "graphql";
import { defineConnection } from "../../src/engine/index.js";
import { DateTime } from "../../src/engine/graphql/index.js";
import { connectionField, connectionType } from "../../src/engine/pothos/index.js";
import { db, lists, logged, pins, servesTodos, todo, todos } from "./schemas.cases.js";

type Types = { Context: { db: typeof db }; Scalars: { DateTime: { Input: string; Output: Date } } };

function aBuilder() {
  const builder = new SchemaBuilder<Types>({ plugins: [RelayPlugin] });
  builder.queryType();
  const Todo = builder
    .objectRef<typeof todos.$inferNode>("Todo")
    .implement({ fields: (t) => ({ id: t.exposeInt("id") }) });
  return { builder, Todo };
}

/** It has a scalar and an enum that are named like the engine's, declared last. */
function aSchema({ builder, Todo }: ReturnType<typeof aBuilder>) {
  const List = builder.objectRef<typeof lists.$inferNode>("List").implement({
    fields: (t) => ({
      id: t.exposeInt("id"),
      todos: connectionField(t, todos, { type: Todo, under: true }),
      pins: connectionField(t, pins, { type: Todo, through: "pinned" }),
    }),
  });
  builder.objectField(Todo, "due", (t) => t.expose("due", { type: "DateTime" }));
  builder.queryField("lists", (t) => connectionField(t, lists, { type: List, description: "All lists." }));
  builder.addScalarType("DateTime", DateTime);
  builder.enumType("SortDirection", { values: ["UP", "DOWN"] });
  return builder.toSchema();
}

describe("without the Relay plugin", () => {
  const parts = aBuilder();
  // Importing the plugin gives every builder its methods.
  Object.assign(parts.builder, { pageInfoRef: undefined });
  servesTodos(aSchema(parts));
});

describe("beside the Relay plugin", () => {
  const parts = aBuilder();
  parts.builder.queryField("words", (t) => t.connection({ type: "String", resolve: () => null }));
  const schema = aSchema(parts);
  const typeOf = (type: string, field: string) =>
    (schema.getType(type) as js.GraphQLObjectType).getFields()[field]!;
  servesTodos(schema);

  it("shares the plugin's PageInfo, makes way for the application's types, and passes options on", () => {
    expect(typeOf("ListConnection", "pageInfo").type).toEqual(
      typeOf("QueryWordsConnection", "pageInfo").type,
    );
    expect(String(typeOf("TodoSort", "direction").type)).toBe("PageboundSortDirection!");
    expect(typeOf("Query", "lists").description).toBe("All lists.");
  });

  it("looks beyond a cursor only for a flag that is selected", async () => {
    const after = lists.edge({ id: 1 }).cursor;
    const read = async (flag: string) => {
      logged.length = 0;
      const source = `{ lists(after: "${after}") { pageInfo { ${flag} } } }`;
      const { data } = await js.graphql({ schema, source, contextValue: { db } });
      return [data, logged.join().includes("nearest")];
    };

    expect(await read("hasNextPage")).toEqual([{ lists: { pageInfo: { hasNextPage: false } } }, false]);
    expect(await read("hasPreviousPage")).toEqual([{ lists: { pageInfo: { hasPreviousPage: true } } }, true]);
  });
});

it("makes an enum of every filter on declared values, and takes a Pothos type for a filter of one's own", async () => {
  const { builder, Todo } = aBuilder();
  const Span = builder.inputType("Span", { fields: (t) => ({ last: t.int({ required: true }) }) });
  const span = {
    type: () => Span,
    where: ({ last }: { last: number }) => todos.where({ db }, { id: { lte: last } }),
  };
  const plain = defineConnection({ ...todo, filters: { rating: "rating", due: "due", span } });
  builder.queryField("todos", (t) => connectionField(t, plain, { type: Todo }));
  const source = "{ todos(filter: { not: { rating: { eq: PG_13 } }, span: { last: 3 } }) { nodes { id } } }";

  expect(await js.graphql({ schema: builder.toSchema(), source, contextValue: { db } })).toEqual({
    data: { todos: { nodes: [{ id: 1 }, { id: 3 }] } },
  });
});

it("takes one's own arguments, condition and enum, and fields for the connection's type", async () => {
  const { builder, Todo } = aBuilder();
  const State = builder.enumType("State", { values: { TO_DO: { value: "OPEN" }, DONE: { value: "DONE" } } });
  const own = defineConnection({ ...todo, intervals: false });
  builder.objectField(connectionType(builder, own, { type: Todo, enums: { state: State } }), "isEmpty", (t) =>
    t.boolean({ resolve: async (list) => (await list.totalCount(1)) === 0 }),
  );
  builder.queryField("todos", (t) =>
    connectionField(t, own, {
      type: Todo,
      args: { offset: t.arg.int({ required: true }) },
      where: (_, { offset }) => gt(todo.table.id, offset),
    }),
  );
  const schema = builder.toSchema();
  const source = "{ todos(offset: 1, filter: { state: { eq: TO_DO } }) { isEmpty nodes { id } } }";

  expect(await js.graphql({ schema, source, contextValue: { db } })).toEqual({
    data: { todos: { isEmpty: false, nodes: [{ id: 2 }] } },
  });
  expect(["TodoStateValue", "KeyInterval"].map((name) => schema.getType(name))).toEqual([
    undefined,
    undefined,
  ]);
});

it.each([
  [todos, { type: undefined }, "give the nodes' Pothos type as `type`."],
  [todos, { enums: { due: "State" } }, "enums.due is no filter on a column with declared values."],
  [todos, { args: { first: {} } }, "the field has an argument first already. Give yours another name."],
  [todos, { through: "tagged" }, "there is no through.tagged. Add it to the definition."],
  [
    defineConnection(todo),
    {},
    "that name already stands for another connection or node type. Give this one its own.",
  ],
])("says what is wrong with a field when the schema is built (%#)", (connection, options, message) => {
  const { builder, Todo } = aBuilder();
  builder.queryFields((t) => ({
    right: connectionField(t, todos, { type: Todo }),
    wrong: connectionField(t, connection, { type: Todo, ...options } as never),
  }));

  expect(() => builder.toSchema()).toThrow(`Connection Todo: ${message}`);
});

it("fetches only the columns that an added field says it reads", async () => {
  const { builder, Todo } = aBuilder();
  const lean = defineConnection({ ...todo, columnsFor: {} });
  builder.objectField(Todo, "isOpen", (t) =>
    t.boolean({ extensions: { columns: ["state"] }, resolve: ({ state }) => state === "OPEN" }),
  );
  builder.queryField("todos", (t) => connectionField(t, lean, { type: Todo }));
  const source = "{ todos(first: 1) { nodes { isOpen } } }";

  expect(await js.graphql({ schema: builder.toSchema(), source, contextValue: { db } })).toEqual({
    data: { todos: { nodes: [{ isOpen: true }] } },
  });
  expect(logged.at(-1)).toContain('select "id", "state" from');
});
