import { expect, it } from "@jest/globals";
import { desc, eq, sql } from "drizzle-orm";
import { integer, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { drizzle } from "drizzle-orm/postgres-js";
import { defineConnection, foldedText } from "../../src/engine/index.js";
import { aLoggedDatabase } from "./drivers.js";

const { client } = await aLoggedDatabase(`
  create table jobs (id int primary key, state text not null, rank int, name varchar(40));
  insert into jobs select n, 'state ' || n % 3, nullif(n % 50, 0), md5(n::text) from generate_series(1, 30000) n;
  create index on jobs (state, rank, id);
  create index on jobs (lower(name), id);
  create index on jobs (coalesce(rank, 7), id);
  create index on jobs (state, rank desc, id desc);
  create extension pg_trgm;
  create table tags as select n as id, 'tag ' || n as name from generate_series(0, 1000) n;
  alter table tags add primary key (id);
  create table tagged (tag int, job int, primary key (tag, job));
  insert into tagged select 0, n from generate_series(2, 30000, 2) n;
  insert into tagged select 1 + n % 1000, n from generate_series(1, 30000, 3) n;
  create index on tagged (job, tag);
  analyze`);

const table = pgTable("jobs", {
  id: integer().primaryKey(),
  state: text().notNull(),
  rank: integer(),
  name: text(),
});
const tagged = pgTable("tagged", { tag: integer(), job: integer() }, (t) => [
  primaryKey({ columns: [t.tag, t.job] }),
]);
const tagTable = pgTable("tags", { id: integer().primaryKey(), name: text() });
const tags = defineConnection({
  name: "Tag",
  table: tagTable,
  key: ["id"],
  filters: { name: "name" },
  through: { job: { table: tagged, parent: { job: "id" }, node: { tag: "id" } } },
});
const jobs = defineConnection({
  name: "Job",
  table,
  key: ["id"],
  through: { tag: { table: tagged, parent: ["tag"], node: { job: "id" } } },
  filters: { name: "name", state: "state", tag: tags.matching(eq(tagged.job, table.id)) },
  sorts: {
    QUEUE: ["state", "rank"],
    TRIAGE: ["state", desc(table.rank)],
    NAME: sql`lower(${table.name})`,
    RANK: { expression: sql`coalesce(${table.rank}, ${7})`, type: "integer" },
  },
});

const sent: [text: string, parameters: never[]][] = [];
const db = drizzle({ client, logger: { logQuery: (...statement) => void sent.push(statement as never) } });

/** Runs the statements of `work` again under EXPLAIN. */
async function buffersOf(work: () => Promise<unknown>) {
  sent.length = 0;
  await work();
  expect(sent).not.toEqual([]);
  let buffers = 0;
  for (const [text, parameters] of sent) {
    const [row] = await client.unsafe(`explain (analyze, buffers, format json) ${text}`, parameters);
    const [{ Plan: plan }] = row!["QUERY PLAN"];
    buffers += plan["Shared Hit Blocks"] + plan["Shared Read Blocks"];
  }
  return buffers;
}

it.each(["QUEUE", "TRIAGE", "NAME", "RANK"] as const)(
  "seeks to the middle of the sort %s, both ways",
  async (field) => {
    const page = (args: object) => jobs.resolve({ db }, { ...args, orderBy: [{ field }] });
    const { endCursor } = await page({ first: 10, page: 1500 }).pageInfo();

    expect(await buffersOf(() => page({ first: 10 }).nodes())).toBeLessThan(30);
    expect(await buffersOf(() => page({ first: 10, after: endCursor }).nodes())).toBeLessThan(30);
    expect(await buffersOf(() => page({ last: 10, before: endCursor }).nodes())).toBeLessThan(30);
  },
);

it("seeks in a join table for a large parent, and sorts only a small parent's own rows", async () => {
  const page = (tag: number, args: object) => jobs.resolve({ db }, args, { parent: { tag }, through: "tag" });
  const { endCursor } = await page(0, { first: 10, page: 700 }).pageInfo();

  expect(await buffersOf(() => page(0, { after: endCursor }).nodes())).toBeLessThan(60);
  expect(await buffersOf(() => page(0, { before: endCursor }).nodes())).toBeLessThan(60);
  expect(await buffersOf(() => page(7, { orderBy: [{ field: "NAME" }] }).nodes())).toBeLessThan(60);
});

it("filters through a join table from the side that has few rows", async () => {
  const result = () => jobs.resolve({ db }, { filter: { tag: { name: { eq: "tag 7" } } } });

  expect(await result().totalCount()).toBe(10);
  expect(await buffersOf(() => result().totalCount())).toBeLessThan(80);
  expect(await buffersOf(() => result().nodes())).toBeLessThan(80);
});

it("stops at a page of a common text that has no index", async () => {
  const page = () => jobs.resolve({ db }, { filter: { state: { contains: "STATE 1" } } }).nodes();

  expect(await buffersOf(page)).toBeLessThan(10);
});

it.each([{ contains: "B923820D" }, { startsWith: "C4CA4238" }])(
  "serves %o from the manual's index",
  async (name) => {
    await db.execute(
      sql`create index if not exists folded on jobs using gin (${foldedText(sql`name`)} gin_trgm_ops); analyze jobs`,
    );
    const result = () => jobs.resolve({ db }, { filter: { name } });

    expect(await result().nodes()).toMatchObject([{ id: 1 }]);
    expect(await buffersOf(() => result().nodes())).toBeLessThan(40);
    expect(await buffersOf(() => result().totalCount())).toBeLessThan(40);
  },
);
