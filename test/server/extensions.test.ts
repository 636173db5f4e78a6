import type { ApolloServerPlugin } from "@apollo/server";
import { ApolloServerPluginCacheControl } from "@apollo/server/plugin/cacheControl";
import { describe, expect, it } from "@jest/globals";
import { sql } from "drizzle-orm";
import { pgTable, text } from "drizzle-orm/pg-core";
import { GraphQLError } from "graphql";
import {
  Arg,
  Args,
  Authorized,
  Ctx,
  Extensions,
  Field,
  FieldResolver,
  Int,
  Mutation,
  ObjectType,
  Query,
  registerEnumType,
  Resolver,
  Root,
} from "type-graphql";
import { defineConnection } from "../../src/index.js";
import { Order, orderConnection, startServer, type Context } from "../../src/server/index.js";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aCustomer, anOrder, range } from "../support/builders.js";
import { aClient } from "../support/client.js";
import { aDatabase } from "../support/database.js";

enum Urgency {
  LOW = 1,
  HIGH = 2,
}
registerEnumType(Urgency, { name: "Urgency" });

@ObjectType()
class Memo {
  @Field(() => String) text!: string;
}
const memoConnection = defineConnection({
  name: "Memo",
  node: () => Memo,
  table: pgTable("memos", { text: text().primaryKey() }),
  key: ["text"],
  maxPageSize: 1_000_000,
});

const remembered: string[] = [];

@Resolver(() => Order)
class Added {
  @Query(() => memoConnection.Connection)
  memos(@Args(() => memoConnection.Args) args: object, @Ctx() context: Context) {
    return memoConnection.resolve(context, args);
  }

  @FieldResolver(() => Urgency)
  urgency(@Root() _: Order, @Arg("least", () => Urgency) least: Urgency) {
    return least;
  }

  @Authorized()
  @Query(() => Int)
  countOrders(@Ctx() context: Context) {
    return orderConnection.resolve(context).totalCount();
  }

  @Authorized("staff")
  @Query(() => String)
  secret() {
    return "for staff";
  }

  @Extensions({ cost: 60_000 })
  @Query(() => String)
  costly() {
    return "";
  }

  @Query(() => String, { nullable: true })
  broken() {
    throw new Error("The password is hunter2.");
  }

  @Mutation(() => Boolean)
  async remember(@Arg("text", () => String) text: string, @Ctx() { db }: Context) {
    remembered.push(text);
    if (!text) throw new GraphQLError("Say something.", { extensions: { code: "BAD_USER_INPUT" } });
    await db.execute(sql`insert into memos values (${text})`);
    return true;
  }
}

@Resolver()
abstract class Base {
  @Query(() => String)
  inherited() {
    return "for staff";
  }
}
@Resolver()
class Heir extends Base {}

@Authorized()
@Resolver()
class Open {
  @Query(() => String)
  greeting() {
    return "for all";
  }
}

const database = await aDatabase();
await database.sql`create table memos (text text)`;
const api = await anApi(WITH_AUTH, database, { resolvers: [Added, Heir, Open] });
const staff = await api.asStaff();
const plain = await anApi({}, database);
const buyer = await aCustomer(plain);
await anOrder(plain, { number: "A-1", lines: 2, customer_id: buyer.key });
await anOrder(plain, { number: "A-2", lines: 1 });
const customer = await api.asCustomer(buyer.handle);

const tenTimes = async <T>(ask: () => Promise<T>) => {
  const answers = [];
  for (let time = 0; time < 10; time++) answers.push(await ask());
  return answers;
};
const tenOf = <T>(value: T) => range(1, 10).map(() => value);

describe("an added field", () => {
  it("answers the tenth request as it does the first, with an enum that has values of its own", async () => {
    const query = 'query ($least: Urgency!) { order(number: "A-1") { urgency(least: $least) } }';

    expect(await tenTimes(() => staff.query(query, { least: "HIGH" }))).toEqual(
      tenOf({ order: { urgency: "HIGH" } }),
    );
  });

  it("needs a token, and sees only the caller's orders", async () => {
    expect(await api.errors("{ countOrders }")).toEqual([expect.stringMatching(/^UNAUTHENTICATED/)]);
    expect([await staff.query("{ countOrders }"), await customer.query("{ countOrders }")]).toEqual([
      { countOrders: 2 },
      { countOrders: 1 },
    ]);
  });

  it.each([
    ["memos", "{ memos { totalCount } }", { totalCount: 0 }],
    ["inherited", "{ inherited }", "for staff"],
  ])("is only for staff if it is a query that names no role: %s", async (field, query, value) => {
    expect(await staff.query(query)).toEqual({ [field]: value });
    expect(await tenTimes(() => customer.errors(query))).toEqual(
      tenOf([
        `FORBIDDEN: Query.${field} is only for staff. Its resolver needs @Authorized() to serve customers.`,
      ]),
    );
  });

  it("serves a customer if its class says so, or if it is on their order", async () => {
    expect(await customer.query('{ greeting order(number: "A-1") { urgency(least: LOW) } }')).toEqual({
      greeting: "for all",
      order: { urgency: "LOW" },
    });
  });

  it("can be kept for staff", async () => {
    expect(await staff.query("{ secret }")).toEqual({ secret: "for staff" });
    expect(await customer.errors("{ secret }")).toEqual(["FORBIDDEN: Query.secret is only for staff."]);
  });

  it("counts towards the cost limit", async () => {
    expect(await staff.errors("{ costly }")).toEqual([
      expect.stringMatching(/^QUERY_TOO_COSTLY.* costs 60000/),
    ]);
  });

  it("pays for a page that is larger than Pagebound's own lists allow", async () => {
    expect(await staff.errors("{ memos(first: 1000000) { nodes { text } } }")).toEqual([
      expect.stringMatching(/^QUERY_TOO_COSTLY/),
    ]);
  });

  it("is not in the schema of another server of the same process", async () => {
    const other = await anApi({}, database, { plugins: [{}] });

    expect(await other.errors('{ order(number: "A-1") { urgency(least: LOW) } }')).toEqual([
      expect.stringContaining('Cannot query field "urgency"'),
    ]);
  });
});

describe("an added mutation", () => {
  const memos = async () => (await database.sql`select text from memos`).map(({ text }) => text);

  it("is only for staff", async () => {
    expect(await customer.errors('mutation { remember(text: "no") }')).toEqual([
      "FORBIDDEN: Only staff may write.",
    ]);
  });

  it("is stored together with Pagebound's, or not at all", async () => {
    const both = (text: string) => `mutation {
      first: remember(text: "first") createProduct(input: { sku: "BOTH", name: "Mug" }) { __typename } remember(text: "${text}") }`;

    expect(await staff.errors(both(""))).toEqual(["BAD_USER_INPUT: Say something."]);
    expect(await memos()).toEqual([]);
    await staff.query(both("second"));
    expect(await memos()).toEqual(["first", "second"]);
  });

  it("is not called for a repeat of an Idempotency-Key, as it may do more than write", async () => {
    const keyed = aClient(api.url, await api.tokenFor({ role: "staff" }), { "idempotency-key": "once" });
    await tenTimes(() => keyed.query('mutation { remember(text: "once") }'));

    expect(remembered.filter((text) => text === "once")).toHaveLength(1);
  });
});

describe("a plugin", () => {
  /** Notes each hook as it is called. From the request `watchesFrom` on, it asks to see the fields too. */
  async function aWatchedServer(watchesFrom = Infinity) {
    const seen: string[] = [];
    let requests = 0;
    const note = (name: string) => async () => void seen.push(name);
    const plugin: ApolloServerPlugin<Context> = {
      requestDidStart: async () => ({
        didResolveOperation: async ({ contextValue }) =>
          void seen.push(`operation of ${contextValue.caller?.role}`),
        executionDidStart: async () => ({
          willResolveField:
            ++requests < watchesFrom ? undefined : ({ info }) => void seen.push(info.fieldName),
          executionDidEnd: note("executed"),
        }),
        didEncounterErrors: async ({ errors }) =>
          void seen.push((errors[0]!.originalError ?? errors[0]!).message),
        willSendResponse: note("response"),
      }),
    };
    const server = await anApi(WITH_AUTH, database, { resolvers: [Added], plugins: [plugin] });
    const client = await server.asStaff();
    return { server, client, seenOf: (request: Promise<unknown>) => request.then(() => seen.splice(0)) };
  }
  const QUERY = '{ order(number: "A-1") { number } }';

  it("sees each stage of the tenth request as it does the first's", async () => {
    const { client, seenOf } = await aWatchedServer();

    expect(await tenTimes(() => seenOf(client.query(QUERY)))).toEqual(
      tenOf(["operation of staff", "executed", "response"]),
    );
  });

  it("sees the fields of a query that was compiled before it asked to", async () => {
    const { client, seenOf } = await aWatchedServer(10);
    const seen = await tenTimes(() => seenOf(client.query(QUERY)));

    expect(seen.at(-1)).toEqual(["operation of staff", "order", "number", "executed", "response"]);
  });

  it("gets the original of an error that the client does not", async () => {
    const { client, seenOf } = await aWatchedServer();
    const errors = client.errors("{ broken }");

    expect(await seenOf(errors)).toContain("The password is hunter2.");
    expect(await errors).toEqual([expect.stringMatching(/^INTERNAL_SERVER_ERROR: Internal error/)]);
  });

  it("is not told of an operation that was refused", async () => {
    const { server, seenOf } = await aWatchedServer();

    expect(await seenOf(server.errors(QUERY))).toEqual([
      expect.stringContaining("needs a token"),
      "response",
    ]);
  });

  it("may be one of Apollo's own that are otherwise switched off", async () => {
    const cached = await anApi({}, database, {
      plugins: [ApolloServerPluginCacheControl({ defaultMaxAge: 5 })],
    });
    const { headers } = await cached.get(`/graphql?query=${QUERY}`, {
      headers: { "apollo-require-preflight": "1" },
    });

    expect(headers.get("cache-control")).toBe("max-age=5, public");
  });
});

it("runs a global middleware on every field, the tenth time as the first", async () => {
  const seen: string[] = [];
  const watched = await anApi({}, database, {
    globalMiddlewares: [({ info }, next) => (seen.push(info.fieldName), next())],
  });
  const ask = () => watched.query('{ order(number: "A-2") { id orderLines { nodes { quantity } } } }');

  expect(await tenTimes(() => ask().then(() => seen.splice(0)))).toEqual(
    tenOf(["order", "id", "orderLines", "nodes", "quantity"]),
  );
});

it.each([
  [
    { middlewares: [] },
    'startServer has no option "middlewares". It takes resolvers, plugins, globalMiddlewares',
  ],
  [{ resolvers: Added }, "startServer's resolvers must be a list."],
])("refuses the options %p", async (options, message) => {
  await expect(startServer(options as never)).rejects.toThrow(message);
});

it.each([
  "requestDidStart",
  "didResolveSource",
  "didResolveOperation",
  "executionDidStart",
  "willSendResponse",
])("keeps from the client and the log the text of an error that a plugin throws in %s", async (hook) => {
  const fail = () => Promise.reject(new Error("postgres://u:secret@db"));
  const plugin = { requestDidStart: hook === "requestDidStart" ? fail : async () => ({ [hook]: fail }) };
  const server = await anApi({}, database, { plugins: [plugin] });

  expect(await server.errors("{ orders { totalCount } }")).toEqual([
    expect.stringMatching(
      /^INTERNAL_SERVER_ERROR: Internal error. The server's log has it under request [\w-]+.$/,
    ),
  ]);
  expect(server.log.join()).toContain("internal error");
  expect(server.log.join()).not.toContain("secret");
});
