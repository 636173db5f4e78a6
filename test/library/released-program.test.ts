import { expect, it } from "@jest/globals";
import { graphql } from "graphql";
import { buildSchema } from "type-graphql";
import { aDatabase } from "../support/database.js";
import { COMPANIES } from "../support/docs.js";
import { bothWays, walkBothWays } from "../support/walk.js";
import { companies, CompanyResolver } from "./released/companies.js";

const schema = await buildSchema({ resolvers: [CompanyResolver] });
const { db, sql } = await aDatabase({ migrated: false });
await sql.unsafe(COMPANIES);

const source = `query ($first: Int, $after: String, $last: Int, $before: String, $filter: CompanyFilter) {
  companies(first: $first, after: $after, last: $last, before: $before, filter: $filter, orderBy: [{ field: NAME }]) {
    totalCount edges { cursor node { name } } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } } }`;

async function page(userId: string, variableValues: Record<string, unknown>) {
  const { data, errors } = await graphql({ schema, source, variableValues, contextValue: { db, userId } });
  expect(errors).toBeUndefined();
  return JSON.parse(JSON.stringify(data)).companies;
}

it("pages a user's companies by name, without the deleted ones", async () => {
  const names = await walkBothWays(
    (bounds) => page("user-1", bounds),
    2,
    ({ name }: { name: string }) => name,
  );

  expect(names).toEqual(bothWays(["Acme", "Birch", "Cobalt"]));
});

it("keeps the scope in filters, counts and lookups", async () => {
  const [theirs] = await sql`select id from companies where owner = 'user-2'`;

  expect((await page("user-1", { filter: { name: { startsWith: "a" } } })).totalCount).toBe(1);
  expect(await companies.find({ db, userId: "user-1" }, theirs)).toBeNull();
  expect(await companies.find({ db, userId: "user-2" }, theirs)).toMatchObject({ name: "Another" });
});

it("shows nothing more to someone who has another user's cursor", async () => {
  const { pageInfo } = await page("user-1", { first: 1 });
  const { edges } = await page("user-2", { after: pageInfo.endCursor });

  expect(edges).toMatchObject([{ node: { name: "Another" } }]);
});
