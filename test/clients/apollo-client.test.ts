import { PersistedQueryLink } from "@apollo/client/link/persisted-queries";
import { hash } from "node:crypto";
import { CombinedGraphQLErrors, gql, HttpLink } from "@apollo/client";
import { expect, it } from "@jest/globals";
import { anApi, WITH_AUTH } from "../support/api.js";
import { anOrder, lineNumbersOf, range } from "../support/builders.js";
import { recipesNamed } from "./recipes.js";

const { createClient, LINES, loadMore } = await recipesNamed(/^apollo-/);
const persistedLink = (options: HttpLink.Options) =>
  new PersistedQueryLink({ sha256: (text) => hash("sha256", text), useGETForHashedQueries: true }).concat(
    new HttpLink(options),
  );
const api = await anApi();
const { number } = await anOrder(api, { lines: range(1, 120).map((quantity) => ({ quantity })) });

/** A watched list of the order's lines, read from the client's cache. */
async function aList(client: ReturnType<typeof createClient>, more: object = {}) {
  const options = { query: LINES, variables: { number, ...more } };
  await client.query(options);
  const query = client.watchQuery(options);
  const cached = () => client.readQuery(options).order.orderLines;
  return {
    cached,
    lineNumbers: () => cached().nodes.map(({ lineNumber }: { lineNumber: number }) => lineNumber),
    loadMore: () => loadMore(query, cached().pageInfo),
  };
}

it("grows one list page by page to its end", async () => {
  const list = await aList(createClient(new HttpLink({ uri: api.url })));

  await list.loadMore();
  expect([list.lineNumbers(), list.cached().pageInfo.hasNextPage]).toEqual([range(1, 100), true]);
  await list.loadMore();
  expect([list.lineNumbers(), list.cached().pageInfo.hasNextPage]).toEqual([range(1, 120), false]);
});

it("adds a page once when it is asked for twice", async () => {
  const list = await aList(createClient(new HttpLink({ uri: api.url })));

  await Promise.all([list.loadMore(), list.loadMore()]);

  expect(list.lineNumbers()).toEqual(range(1, 100));
});

it("answers each query with its own page, whatever the cache holds of that list", async () => {
  const client = createClient(new HttpLink({ uri: api.url }));
  const { endCursor } = (await aList(client)).cached().pageInfo;
  const pages = [];

  for (const args of [
    "first: 2",
    "last: 2",
    "first: 3",
    "first: 2, page: 3",
    `first: 2, after: "${endCursor}"`,
  ]) {
    const query = gql(
      `{ order(number: "${number}") { id orderLines(${args}) { edges { node { id lineNumber } } } } }`,
    );
    pages.push(lineNumbersOf((await client.query({ query })).data.order.orderLines));
  }

  expect(pages).toEqual([
    [1, 2],
    [119, 120],
    [1, 2, 3],
    [5, 6],
    [51, 52],
  ]);
});

it("keeps a list's rows when another query takes only its count", async () => {
  const client = createClient(new HttpLink({ uri: api.url }));
  const query = gql("{ orders { nodes { id number } } }");

  await client.query({ query });
  await client.query({ query: gql("{ orders { totalCount } }") });

  expect(client.readQuery({ query })).toMatchObject({ orders: { nodes: [{ number }] } });
});

it("keeps a separate list for each filter and sort of one field", async () => {
  const client = createClient(new HttpLink({ uri: api.url }));
  const few = await aList(client, { filter: { quantity: { lte: 55 } } });
  const many = await aList(client, { filter: { quantity: { gt: 55 } } });
  const reversed = await aList(client, {
    filter: { quantity: { gt: 55 } },
    orderBy: [{ field: "QUANTITY", direction: "DESC" }],
  });

  await Promise.all([few.loadMore(), many.loadMore()]);

  expect([few, many, reversed].map((list) => [list.lineNumbers(), list.cached().totalCount])).toEqual([
    [range(1, 55), 55],
    [range(56, 120), 65],
    [range(71, 120).reverse(), 65],
  ]);
});

it("sends a persisted query's text once, and after that only its hash, by GET", async () => {
  const requests: string[] = [];
  const watchedFetch: typeof fetch = (url, init) => {
    requests.push(`${init?.method} ${`${url}${init?.body}`.includes("lineNumber") ? "text" : "hash"}`);
    return fetch(url, init);
  };
  const list = await aList(
    createClient(persistedLink({ uri: (await anApi({}, api.database)).url, fetch: watchedFetch })),
  );

  await list.loadMore();

  expect(requests).toEqual(["GET hash", "POST text", "GET hash"]);
  expect(list.lineNumbers()).toEqual(range(1, 100));
});

it.each([
  ["no token", {}],
  ["a bad token", { authorization: "Bearer not.our.token" }],
])("gets a GraphQL error with a code for %s, persisted query or not", async (_case, headers) => {
  const guarded = await anApi(WITH_AUTH, api.database);
  const ask = (link: unknown) => createClient(link).query({ query: gql("{ orders { totalCount } }") });
  const authorization = `Bearer ${await guarded.tokenFor({ role: "staff" })}`;
  await ask(persistedLink({ uri: guarded.url, headers: { authorization } }));

  const options = { uri: guarded.url, headers };
  const errors = await Promise.all(
    [new HttpLink(options), persistedLink(options)].map((link) => ask(link).catch((error: unknown) => error)),
  );

  expect(errors.map((error) => CombinedGraphQLErrors.is(error) && error.errors[0]?.extensions?.code)).toEqual(
    ["UNAUTHENTICATED", "UNAUTHENTICATED"],
  );
});
