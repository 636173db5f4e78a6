import { randomBytes } from "node:crypto";
import { expect, it } from "@jest/globals";
import { connect } from "../../src/db/connect.js";
import { migrate } from "../../src/db/migrate.js";
import { anApi } from "../support/api.js";
import { anOrder, aProduct } from "../support/builders.js";
import { aDatabase, atEnd, type TestDatabase } from "../support/database.js";
import { finderOn } from "./finder.js";

/** The same database, as a new role that has only what `grants` gives it. */
async function asRole(database: TestDatabase, grants: (role: string) => string): Promise<TestDatabase> {
  const url = new URL(database.url);
  const role = (url.username = url.password = `role_${randomBytes(6).toString("hex")}`);
  await database.sql.unsafe(`create role ${role} login password '${role}'; ${grants(role)}`);
  const db = await connect(url.href, { size: 2 });
  atEnd(async () => {
    await db.$client.end({ timeout: 0 });
    await database.sql.unsafe(`drop owned by ${role} cascade; drop role ${role}`);
  });
  return { url: url.href, db, sql: db.$client };
}

it("searches where the role may not create pg_trgm, and takes up the indexes once it is there", async () => {
  const database = await aDatabase({ migrated: false });
  const limited = await asRole(database, (role) => `grant create on schema public to ${role}`);
  await migrate(limited.db);
  const api = await anApi({}, limited);
  await aProduct(api, { name: "Crème Mug" });
  const indexes = async () =>
    (await limited.sql`select from pg_indexes where indexname like '%\\_search'`).length;

  expect([await indexes(), await finderOn(api).products({ search: "creme" })]).toEqual([0, ["Crème Mug"]]);

  await database.sql.unsafe(
    "create schema extensions; grant usage on schema extensions to public; create extension pg_trgm schema extensions",
  );
  await limited.sql`select create_search_indexes()`;

  expect([await indexes(), await finderOn(api).products({ search: "creme" })]).toEqual([3, ["Crème Mug"]]);
});

it("counts and sums no line that row-level security hides", async () => {
  const owner = await anApi();
  const { number, product } = await anOrder(owner, { lines: 1100 });
  const reader = await asRole(
    owner.database,
    (role) => `
      grant select on all tables in schema public to ${role};
      alter table order_lines enable row level security;
      create policy even on order_lines using (line_number % 2 = 0)`,
  );

  const { order } = await (
    await anApi({}, reader)
  ).query(
    `query ($number: String, $sku: String) { order(number: $number) {
      orderLines(filter: { product: { sku: { eq: $sku } } }) { totalCount summary { amount } } } }`,
    { number, sku: product.sku },
  );

  expect(order.orderLines).toEqual({ totalCount: 550, summary: { amount: "550" } });
});
