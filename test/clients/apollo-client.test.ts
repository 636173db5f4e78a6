import { CombinedGraphQLErrors, gql, HttpLink } from "@apollo/client";
import { expect, it } from "@jest/globals";
import { anApi, WITH_AUTH } from "../support/api.js";
import { anOrder, lineNumbersOf, range } from "../support/builders.js";
import { apolloRecipes } from "./recipes.js";

const { createClient, LINES, loadMore, persistedLink } = await apolloRecipes();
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
    lineNumbers: () => lineNumbersOf(cached()),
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
