import { beforeAll, expect, it } from "@jest/globals";
import { asc, desc, sql } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";
import fc from "fast-check";
import { defineConnection } from "../../src/engine/index.js";
import { forAll } from "../support/property.js";
import { bothWays } from "../support/walk.js";
import { pgTable, type Target } from "./drivers.js";
import { places, walk } from "./reading.js";

type Context = { db: Target["db"]; near?: number };

const table = pgTable("jobs", {
  place: pg.integer().primaryKey(),
  state: pg.text().notNull(),
  rank: pg.integer(),
  name: pg.text(),
  due: pg.timestamp({ withTimezone: true }),
});
const jobs = defineConnection({
  name: "Job",
  table,
  key: ["place"],
  sorts: {
    QUEUE: ["state", "rank"],
    RANK: "rank",
    NAME: sql`lower(${table.name})`,
    DUE: { expression: sql`${table.due} + interval '1 microsecond'`, type: "timestamptz" },
    AGE: { expression: sql`${table.due} - '2025-01-01Z'`, type: "interval" },
    MIXED: [
      { expression: sql`${table.state} = ${"it's"}`, type: "boolean" },
      { expression: sql`${table.rank} / ${3}::float8`, type: "double precision" },
      "name",
    ],
    TRIAGE: ["rank", desc(table.due)],
    ZIGZAG: [
      desc(sql`lower(${table.name})`),
      asc(table.state),
      { expression: desc(sql`${table.rank} * 2`), type: "integer" },
    ],
    NEAR: { expression: ({ near }: Context) => sql`abs(${table.place} - ${near}::int)`, type: "integer" },
    UNTYPED: sql`length(${table.name})`,
  },
});
/** A minus sign stands for desc(). */
const IN_SQL = {
  QUEUE: ["state", "rank"],
  RANK: ["rank"],
  NAME: ["lower(name)"],
  DUE: ["due + '0'"],
  AGE: ["due + '0 s'"],
  TRIAGE: ["rank", "-due"],
  ZIGZAG: ["-lower(name)", "state", "-rank * 2"],
  NEAR: ["abs(place - 9)"],
  MIXED: ["state = 'it''s'", "rank + 0", "name"],
};

const orderBys = fc.uniqueArray(
  fc.record({
    field: fc.constantFrom(...(Object.keys(IN_SQL) as (keyof typeof IN_SQL)[])),
    direction: fc.constantFrom("ASC", "DESC"),
    nulls: fc.constantFrom(null, "FIRST", "LAST"),
  }),
  { selector: ({ field }) => field, minLength: 1, maxLength: 2 },
);

function termOf(part: string, { direction, nulls }: { direction: string; nulls: string | null }) {
  const isDescending = (direction === "DESC") !== part.startsWith("-");
  return { value: part.replace(/^-/, ""), direction: isDescending ? "desc" : "asc", nulls };
}

export function sorts(target: Target) {
  beforeAll(() =>
    target.run(
      "create table jobs (place int primary key, state text not null, rank int, name text, due timestamptz)",
      `insert into jobs select n, (array['done', 'it''s'])[n % 2 + 1], nullif(n % 3, 0), (array['a:1', 'A:1', 'b', 'C'])[n % 5],
       '2026-01-01Z'::timestamptz + nullif(n % 4, 0) * interval '1 microsecond' from generate_series(1, 24) n`,
    ),
  );

  it("walks and jumps in sorts of several columns, directions and expressions, as one ORDER BY does", () =>
    forAll(orderBys, 20, async (orderBy) => {
      const terms = orderBy
        .flatMap(({ field, ...how }) => IN_SQL[field].map((part) => termOf(part, how)))
        .filter(({ value }, index, all) => all.findIndex((term) => term.value === value) === index);
      const written = terms.map(
        ({ value, direction, nulls }) => `${value} ${direction} ${nulls ? `nulls ${nulls}` : ""}`,
      );
      const expected = await target.column(
        `select place from jobs order by ${written}, place ${terms.at(-1)!.direction}`,
      );
      const resolve = (args: object) => jobs.resolve({ db: target.db, near: 9 }, { ...args, orderBy });
      const second = resolve({ first: 7, page: 2 });
      const third = resolve({ first: 7, after: (await second.pageInfo()).endCursor });

      expect(await walk(resolve, 7)).toEqual(bothWays(expected));
      expect(await places(second)).toEqual(expected.slice(7, 14));
      expect((await third.pagination()).offset).toBe(14);
    }));

  it("ties a cursor to the value that its sort took from the context", async () => {
    const near = (near: number, after?: string | null) =>
      jobs.resolve({ db: target.db, near }, { first: 2, after, orderBy: [{ field: "NEAR" }] });
    const { endCursor } = await near(9).pageInfo();

    expect(await places(near(9, endCursor))).toEqual([10, 7]);
    expect(() => near(10, endCursor)).toThrow("of another connection, parent or sort");
  });

  it("keeps an expression's value out of the node", async () => {
    const [node] = await jobs.resolve({ db: target.db }, { orderBy: [{ field: "NAME" }] }).nodes();

    expect(Object.keys(node!).sort()).toEqual(["due", "name", "place", "rank", "state"]);
  });

  it("says on the first page that an expression is not of its type", () =>
    expect(jobs.resolve({ db: target.db }, { orderBy: [{ field: "UNTYPED" }] }).nodes()).rejects.toThrow(
      'Connection Job: sorts.UNTYPED gives integer, not text. Write it as { expression, type: "integer" }.',
    ));
}
