import { expect, it } from "@jest/globals";
import { integer, pgSchema, text, timestamp } from "drizzle-orm/pg-core";
import { drizzle } from "drizzle-orm/postgres-js";
import { defineConnection } from "../../src/index.js";
import { aDatabase } from "../support/database.js";
import { withRowsRead } from "./rows-read.js";

const ROWS = 400_000;

class Ticket {}
const table = pgSchema("Help desk").table("tickets", {
  id: integer().primaryKey(),
  queue: text().notNull(),
  closedAt: timestamp({ withTimezone: true, mode: "string" }),
});
const tickets = defineConnection({
  name: "Ticket",
  node: () => Ticket,
  table,
  key: ["id"],
  sorts: { CLOSED_AT: "closedAt" },
  filters: { closedAt: "closedAt", queue: "queue" },
  marks: true,
});

const { sql } = await aDatabase({ migrated: false });
const db = drizzle(sql, { casing: "snake_case" });
const TABLE = '"Help desk".tickets';
await sql.unsafe(`
  create schema "Help desk";
  create table ${TABLE} as select n as id, 'q' || n % 3 as queue,
    case when n % 4 > 0 then timestamptz '2024-01-01Z' + n * 31 % 9973 * interval '1 hour' end as closed_at
  from generate_series(1, ${ROWS}) n;
  alter table ${TABLE} add primary key (id);
  create index on ${TABLE} (closed_at, id)`);
const migration = drizzle.mock({ casing: "snake_case" });
await db.execute(tickets.setupSql(migration));
await sql.unsafe(`
  delete from ${TABLE} where id % 9000 = 0;
  update ${TABLE} set closed_at = null where id % 9000 = 1`);

type Arguments = typeof tickets.$inferArgs;

function jump(args: Arguments) {
  return withRowsRead(db, TABLE, async (tx) => {
    const list = tickets.resolve({ db: tx }, { first: 20, ...args });
    return {
      count: await list.totalCount(),
      ids: (await list.nodes()).map((row) => (row as { id: number }).id),
    };
  });
}

async function scanned(where: string, order: string, page: number) {
  const [row] = await sql.unsafe(`
    select count(*)::int, array(select id from ${TABLE} where ${where} order by ${order} offset ${(page - 1) * 20} limit 20) as ids
    from ${TABLE} where ${where}`);
  return row;
}

const closed = (direction: "ASC" | "DESC", nulls: "FIRST" | "LAST") => [
  { field: "CLOSED_AT", direction, nulls } as const,
];

it.each<[string, string, number, Arguments]>([
  ["true", "id", 9000, {}],
  ["true", "closed_at nulls last, id", 11_000, { orderBy: closed("ASC", "LAST") }],
  ["true", "closed_at nulls first, id", 4000, { orderBy: closed("ASC", "FIRST") }],
  ["true", "closed_at desc nulls last, id desc", 7000, { orderBy: closed("DESC", "LAST") }],
  ["true", "closed_at desc nulls first, id desc", 5001, { orderBy: closed("DESC", "FIRST") }],
  ["closed_at is null", "id", 2500, { filter: { closedAt: { isNull: true } } }],
  [
    "closed_at >= '2024-03-01Z' and closed_at < '2024-12-01Z'",
    "closed_at, id",
    4000,
    {
      orderBy: closed("ASC", "LAST"),
      filter: { closedAt: { gte: "2024-03-01T00:00:00Z", lt: "2024-12-01T00:00:00Z" } },
    },
  ],
])(
  "reads under 10,000 of 400,000 rows to count where %s and jump by %s to page %i",
  async (where, order, page, args) => {
    const { result, read } = await jump({ ...args, page });

    expect(result).toEqual(await scanned(where, order, page));
    expect(read).toBeLessThan(10_000);
  },
);

it("scans for a filter on another column", async () => {
  const { result, read } = await jump({ filter: { queue: { eq: "q1" } }, page: 3000 });

  expect(result).toEqual(await scanned("queue = 'q1'", "id", 3000));
  expect(read).toBeGreaterThan(ROWS / 2);
});

it("scans once the marks are removed", async () => {
  await db.execute(tickets.removalSql(migration));
  const { result, read } = await jump({ page: 9000 });

  expect(result).toEqual(await scanned("true", "id", 9000));
  expect(read).toBeGreaterThan(ROWS / 2);
});
