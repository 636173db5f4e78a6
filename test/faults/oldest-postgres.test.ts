import { describe, expect, it } from "@jest/globals";
import { connect } from "../../src/db/connect.js";
import { seed } from "../../src/db/demo/seed.js";
import { migrate } from "../../src/db/migrate.js";
import { digestsOf } from "../db/digests.js";
import { aStore } from "../db/store.js";
import { anApi } from "../support/api.js";
import { runCli } from "../support/cli.js";
import { atEnd } from "../support/database.js";
import { graphqlExamplesOf } from "../support/docs.js";
import { aPostgres, newestBuild } from "./services.js";
import { aServer } from "./traffic.js";

const SIZE = { lines: 3000, ordinaryOrders: 300 };
const oldest = await aPostgres();
await oldest.sql`create database shop template template0 locale_provider icu icu_locale 'und'`;
const url = oldest.url.replace(/postgres$/, "shop");
const [server, db, newest] = [
  await aServer({ url }),
  await connect(url),
  await (await aStore()).connect(await newestBuild()),
];
await migrate(newest.db);
atEnd(() => db.$client.end());
await Promise.all([seed(db, SIZE), seed(newest.db, SIZE)]);
const reference = await anApi({}, newest);

describe("PostgreSQL 15", () => {
  it("is what these tests run on", async () => {
    expect((await oldest.sql`show server_version`)[0]!.server_version).toMatch(/^15\./);
  });

  it("gets the same demo data as 18", async () => {
    const timeless = { without: "updated_at" };

    expect(await digestsOf({ sql: db.$client }, timeless)).toEqual(await digestsOf(newest, timeless));
  });

  it("gives the same replies to the manual's queries", async () => {
    const examples = await graphqlExamplesOf("docs/querying.md");
    const queries = examples.filter(({ code }) => !code.startsWith("mutation"));

    expect(queries).not.toHaveLength(0);
    for (const { code, variables } of queries)
      expect(await server.query(code, variables)).toEqual(await reference.query(code, variables));
  });

  it("imports and exports the same bytes", async () => {
    const exported = async (DATABASE_URL: string) =>
      (await runCli(["export", "--order", "COPY"], { DATABASE_URL })).stdout;
    const file = (await (await server.get("/orders/BIG-1/lines.csv")).text()).replaceAll("BIG-1", "COPY");

    expect(await runCli(["import", "-"], { DATABASE_URL: url }, file)).toMatchObject({ code: 0 });
    expect(await exported(url)).toBe(file);
  });

  it("serves under a role that may not create tables", async () => {
    await db.$client.unsafe(`
      create role clerk login;
      grant select, insert, update, delete on all tables in schema public to clerk`);
    const clerk = await aServer({ url: url.replace("postgres@", "clerk@") });
    const line = '{ sku: "SKU-10001", quantity: 2, unitPrice: "1.5" }';

    expect(
      await clerk.query(`mutation { createOrder(input: { lines: [${line}] }) { order { total } } }`),
    ).toEqual({
      createOrder: { order: { total: "3" } },
    });
  });
});
