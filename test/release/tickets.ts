// A user's program with marks on a table of its own, as written against pagebound-engine 0.2.0.
import { bigint, integer, pgTable, text, timestamp } from "drizzle-orm/pg-core";
import type postgres from "postgres";
import type { defineConnection } from "../../src/engine/index.js";

const table = pgTable("tickets", {
  id: bigint({ mode: "number" }).primaryKey(),
  team: integer().notNull(),
  title: text().notNull(),
  due: timestamp({ withTimezone: true }),
});

export const defineTickets = (define: typeof defineConnection) =>
  define({
    name: "Ticket",
    table,
    key: ["id"],
    parent: ["team"],
    sorts: { TITLE: "title", DUE: "due" },
    filters: { due: "due" },
    marks: true,
  });

/** Team 1 gets enough of the tickets to have marks, and team 2 does not. */
export const addTickets = (first: number, last: number) => `
  insert into tickets
  select n, 1 + (n % 5 = 0)::integer, 'ticket ' || n * 7 % 1000, timestamptz '2024-01-01Z' + nullif(n % 11, 0) * interval '1.000001 s'
  from generate_series(${first}, ${last}) n`;

export async function createTickets(sql: postgres.Sql) {
  const indexes = ["title, id", "due, id", "team, id", "team, title, id", "team, due, id"];
  await sql.unsafe(`
    create table tickets (id bigint primary key, team integer not null, title text not null, due timestamptz);
    ${indexes.map((columns) => `create index on tickets (${columns});`).join("\n")}
    ${addTickets(1, 4000)}`);
}

/** Requests for the whole table and for each team, each with the SQL that says the same. */
export const VIEWS = [undefined, 1, 2].flatMap((team) =>
  (
    [
      [{}, "true order by id"],
      [{ orderBy: [{ field: "TITLE" }] }, "true order by title, id"],
      [{ orderBy: [{ field: "DUE", nulls: "LAST" }] }, "true order by due, id"],
      [{ orderBy: [{ field: "DUE", direction: "DESC", nulls: "FIRST" }] }, "true order by due desc, id desc"],
      [
        { orderBy: [{ field: "DUE" }], filter: { due: { gte: "2024-01-01T00:00:03Z" } } },
        "due >= '2024-01-01T00:00:03Z' order by due, id",
      ],
    ] as const
  ).map(([args, clauses]) => ({
    args,
    options: team ? { parent: { team } } : {},
    scan: `select id::integer from tickets where ${team ? `team = ${team} and ` : ""}${clauses}`,
  })),
);
