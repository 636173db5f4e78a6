import { execFile } from "node:child_process";
import { mkdir, symlink } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import { ApolloGateway, IntrospectAndCompose, RemoteGraphQLDataSource } from "@apollo/gateway";
import { ApolloServer } from "@apollo/server";
import { startStandaloneServer } from "@apollo/server/standalone";
import { buildSubgraphSchema } from "@apollo/subgraph";
import { expect, it } from "@jest/globals";
import { parse } from "graphql";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aCustomer, anOrder } from "../support/builders.js";
import { aServerProcess } from "../support/cli.js";
import { aClient } from "../support/client.js";
import { atEnd } from "../support/database.js";
import { anApp } from "./recipes.js";

const api = await anApi(WITH_AUTH);
const ann = await aCustomer(api);
const own = await anOrder(api, { number: "OWN", customer_id: ann.key, lines: 3 });
const other = await anOrder(api, { number: "OTHER", lines: 1 });
const staffToken = await api.tokenFor({ role: "staff" });

/** The manual's subgraph, type-checked, and run on this checkout's build. */
async function thePageboundSubgraph() {
  const { folder } = await anApp(/^subgraph/);
  const cwd = path.join(folder, "src");
  await mkdir(path.join(cwd, "node_modules"));
  await symlink(process.cwd(), path.join(cwd, "node_modules/pagebound"));
  const flags =
    "--strict --skipLibCheck --experimentalDecorators --module nodenext --target es2023 --types node";
  await promisify(execFile)(path.resolve("node_modules/.bin/tsc"), [...flags.split(" "), "subgraph.ts"], {
    cwd,
  });
  return aServerProcess({ ...WITH_AUTH, DATABASE_URL: api.database.url }, [], { bin: "subgraph.js", cwd });
}

async function listening(server: ApolloServer) {
  const { url } = await startStandaloneServer(server, {
    listen: { host: "127.0.0.1", port: 0 },
    context: async ({ req }) => ({ authorization: req.headers.authorization }),
  });
  atEnd(() => server.stop());
  return url;
}

const PARCELS = [own, other].map(({ id, number }) => ({ code: `P-${number}`, order: { id } }));
const parcels = buildSubgraphSchema({
  typeDefs: parse(`
    extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])
    type Query { parcels: [Parcel!]! }
    type Parcel { code: String!, order: Order }
    type Order @key(fields: "id") { id: ID!, parcels: [Parcel!]! }`),
  resolvers: {
    Query: { parcels: () => PARCELS },
    Order: { parcels: ({ id }) => PARCELS.filter(({ order }) => order.id === id) },
  },
});

const pagebound = await thePageboundSubgraph();
const quiet = { stopOnTerminationSignals: false };
const gateway = new ApolloGateway({
  supergraphSdl: new IntrospectAndCompose({
    subgraphs: [
      { name: "orders", url: pagebound.url },
      { name: "parcels", url: await listening(new ApolloServer({ schema: parcels, ...quiet })) },
    ],
    introspectionHeaders: { authorization: `Bearer ${staffToken}` },
  }),
  buildService: ({ url }) =>
    new RemoteGraphQLDataSource({
      url,
      willSendRequest({ request, context: { authorization } }) {
        if (authorization) request.http?.headers.set("authorization", authorization);
      },
    }),
});
const router = await listening(new ApolloServer({ gateway, ...quiet }));

it("goes from the other subgraph to orders and their lines", async () => {
  const query =
    "{ parcels { code order { number orderLines(last: 1) { totalCount nodes { lineNumber } } } } }";

  expect((await aClient(router, staffToken).query(query)).parcels).toEqual([
    { code: "P-OWN", order: { number: "OWN", orderLines: { totalCount: 3, nodes: [{ lineNumber: 3 }] } } },
    {
      code: "P-OTHER",
      order: { number: "OTHER", orderLines: { totalCount: 1, nodes: [{ lineNumber: 1 }] } },
    },
  ]);
});

it("goes from orders to the other subgraph", async () => {
  expect(await aClient(router, staffToken).query('{ order(number: "OWN") { parcels { code } } }')).toEqual({
    order: { parcels: [{ code: "P-OWN" }] },
  });
});

it("shows a customer only their own orders", async () => {
  const customer = aClient(router, await api.tokenFor({ role: "customer", handle: ann.handle }));

  const { data } = await customer.send("{ parcels { order { number } } }");

  expect(data.parcels).toEqual([{ order: { number: "OWN" } }, { order: null }]);
});

it("counts the cost of each order that the router asks for", async () => {
  const query = `query ($all: [_Any!]!) {
    _entities(representations: $all) { ... on Order { orderLines(first: 1000) { nodes { id } } } } }`;
  const all = Array(100).fill({ __typename: "Order", id: own.id });

  expect(await aClient(pagebound.url, staffToken).errors(query, { all })).toEqual([
    expect.stringMatching(/^QUERY_TOO_COSTLY/),
  ]);
});
