import { beforeAll, expect, it } from "@jest/globals";
import * as pg from "drizzle-orm/pg-core";
import fc from "fast-check";
import { defineConnection } from "../../src/engine/index.js";
import { forAll, SEED } from "../support/property.js";
import { bothWays } from "../support/walk.js";
import { pgTable, type Target } from "./drivers.js";
import { collect, places, walk } from "./reading.js";

const table = pgTable("readings", {
  place: pg.integer().primaryKey(),
  site: pg.integer().notNull(),
  level: pg.integer(),
  ratio: pg.doublePrecision(),
  at: pg.timestamp({ withTimezone: true }),
  label: pg.text(),
});
const readings = defineConnection({
  name: "Reading",
  table,
  key: ["place"],
  parent: ["site"],
  sorts: { level: "level", ratio: "ratio", at: "at", label: "label" },
  filters: { level: "level", label: "label" },
});

const reading = fc.tuple(
  fc.constantFrom(1, 2),
  fc.constantFrom(null, 0, 1, 2),
  fc.constantFrom(null, 0.3, 0.30000000000000004),
  fc.constantFrom(null, "'2026-01-02 00:00:00.000001Z'", "'2026-01-02 00:00:00.000002Z'", "'2026-02-01Z'"),
  fc.constantFrom(null, "'a'", "'ab'", "'b'"),
);
const rows = fc
  .sample(reading, { numRuns: 40, seed: SEED })
  .map((values, index) => [index + 1, ...values].map(String));
const ALL = rows.map(([place, site, level, , , label]) => ({
  place: Number(place),
  site: Number(site),
  level: level === "null" ? null : Number(level),
  label: label === "null" ? null : label!.slice(1, -1),
}));

/** A filter, and what it means in two-valued logic. */
type Condition = [filter: object, holds: (row: (typeof ALL)[number]) => boolean];

const { condition: conditions } = fc.letrec<{ condition: Condition }>((tie) => {
  const some = fc.array(tie("condition"), { maxLength: 3 });
  return {
    condition: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom<Condition>(
        [{}, () => true],
        [{ level: { gte: 1 } }, ({ level }) => level !== null && level >= 1],
        [{ level: { isNull: true } }, ({ level }) => level === null],
        [{ label: { in: ["a", "b"] } }, ({ label }) => label === "a" || label === "b"],
        [
          { label: { contains: "B" }, level: { lt: 2 } },
          ({ label, level }) => !!label?.includes("b") && level !== null && level < 2,
        ],
      ),
      some.map((all): Condition => [
        { and: all.map(([filter]) => filter) },
        (row) => all.every(([, holds]) => holds(row)),
      ]),
      some.map((any): Condition => [
        { or: any.map(([filter]) => filter) },
        (row) => any.some(([, holds]) => holds(row)),
      ]),
      tie("condition").map(([filter, holds]): Condition => [{ not: filter }, (row) => !holds(row)]),
    ),
  };
});

const lists = fc.record({
  orderBy: fc.uniqueArray(
    fc.record({
      field: fc.constantFrom("level", "ratio", "at", "label"),
      direction: fc.constantFrom("ASC", "DESC"),
      nulls: fc.constantFrom(null, "FIRST", "LAST"),
    }),
    { selector: ({ field }) => field, maxLength: 3 },
  ),
  condition: conditions,
  site: fc.constantFrom(undefined, 1),
  size: fc.integer({ min: 4, max: 15 }),
});

export function properties(target: Target) {
  beforeAll(() =>
    target.run(
      "create table readings (place int primary key, site int not null, level int, ratio float8, at timestamptz, label text)",
      `insert into readings values (${rows.join("), (")})`,
    ),
  );

  function forAllLists(runs: number, check: (list: Awaited<ReturnType<typeof subjectOf>>) => Promise<void>) {
    return forAll(lists, runs, async (list) => check(await subjectOf(list)));
  }

  async function subjectOf({
    orderBy,
    condition: [filter, holds],
    site,
    size,
  }: fc.ArbitraryValue<typeof lists>) {
    const terms = orderBy.map(
      ({ field, direction, nulls }) => `${field} ${direction} ${nulls ? `nulls ${nulls}` : ""}`,
    );
    const sorted = await target.column(
      `select place from readings order by ${[...terms, `place ${orderBy.at(-1)?.direction ?? ""}`]}`,
    );
    const under = site ? { parent: { site } } : {};
    return {
      size,
      expected: sorted.filter((place) => holds(ALL[place - 1]!) && (!site || ALL[place - 1]!.site === site)),
      resolve: (args: object) => readings.resolve({ db: target.db }, { ...args, orderBy, filter }, under),
      iterate: (options: object) =>
        readings.iterate({ db: target.db }, { ...options, ...under, orderBy, filter }),
    };
  }

  it("walks any sort and filter, both ways, in the order of one unpaged ORDER BY", () =>
    forAllLists(25, async ({ resolve, size, expected }) => {
      expect(await walk(resolve, size)).toEqual(bothWays(expected));
    }));

  it("jumps to that list's second page, counts it, and cuts it into intervals", () =>
    forAllLists(20, async ({ resolve, size, expected }) => {
      const offset = expected.length > size ? size : 0;
      const page = resolve({ first: size, page: 2 });
      const next = resolve({ first: size, after: (await page.pageInfo()).endCursor });
      const slices = await Promise.all(
        (await page.intervals(size)).map(({ after, before }) =>
          places(resolve({ after, before, first: 40 })),
        ),
      );

      expect(await places(page)).toEqual(expected.slice(offset, offset + size));
      expect(await page.totalCount()).toBe(expected.length);
      expect((await next.pagination()).offset).toBe(Math.min(offset + size, expected.length));
      expect(slices.flat()).toEqual(expected);
    }));

  it.each(["interval", "keyset", "scroll", "offset", "all"])("iterates over that list by %s", (strategy) =>
    forAllLists(5, async ({ iterate, size, expected }) => {
      expect((await collect(iterate({ strategy, pageSize: size }))).map(({ place }) => place)).toEqual(
        expected,
      );
    }),
  );
}
