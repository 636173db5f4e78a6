import { expect, it } from "@jest/globals";
import { sql } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";
import fc from "fast-check";
import { parse, type FieldNode, type OperationDefinitionNode } from "graphql";
import { defineConnection, RequestError } from "../../src/engine/index.js";
import { range } from "../support/builders.js";
import { forAll } from "../support/property.js";
import { aLoggedDatabase } from "./drivers.js";
import { collect, places } from "./reading.js";

const table = pg.pgTable("rows", {
  place: pg.integer().primaryKey(),
  big: pg.bigint({ mode: "bigint" }),
  at: pg.timestamp({ withTimezone: true }),
  rank: pg.integer(),
});
const usual = {
  name: "Row",
  table,
  key: ["place"],
  sorts: { RANK: "rank", PLACE: "place", TEXT: sql`${table.place}::text` },
  filters: { place: "place", odd: { where: () => sql`place % 2 = 1` } },
} as const;
const rows = defineConnection(usual);

const { db, logged } = await aLoggedDatabase(`
  create table rows (place int primary key, big bigint, at timestamptz, rank int);
  insert into rows select n, 9007199254740992 + n, '2026-03-01Z', nullif(n % 3, 0) from generate_series(1, 5000) n`);

it("gives a page that is the same after a trip through JSON", async () => {
  const page = await rows.page({ db }, { first: 1 }, { count: true });

  expect(JSON.parse(JSON.stringify(page))).toStrictEqual(page);
  expect(page).toEqual({
    nodes: [{ place: 1, big: "9007199254740993", at: "2026-03-01T00:00:00.000Z", rank: 1 }],
    pageInfo: {
      hasNextPage: true,
      hasPreviousPage: false,
      startCursor: expect.any(String),
      endCursor: expect.any(String),
    },
    totalCount: 5000,
  });
});

it("fetches only the chosen columns and those of the order, and counts only when asked", async () => {
  logged.length = 0;
  const { nodes, ...rest } = await rows.page({ db }, { last: 1 }, { columns: ["rank"] });

  expect([nodes, Object.keys(rest)]).toEqual([[{ rank: 2 }], ["pageInfo"]]);
  expect(logged).toEqual([expect.not.stringMatching(/"big"|"at"/)]);
});

it.each([
  [{ first: 5, offset: 7 }, range(8, 12), true, true],
  [{ first: 2, offset: 0 }, [1, 2], false, true],
  [{ first: 5, offset: 4998 }, [4999, 5000], true, false],
  [{ first: 5, offset: Number.MAX_SAFE_INTEGER }, [], true, false],
  [{ first: 2, offset: 1, filter: { odd: true, place: { in: [1, 2, 3, 9] } } }, [3, 9], true, false],
])("gives the window %j", async (args, expected, hasPreviousPage, hasNextPage) => {
  const result = rows.resolve({ db }, args);

  expect(await places(result)).toEqual(expected);
  expect(await result.pageInfo()).toMatchObject({ hasPreviousPage, hasNextPage });
});

it("finds a window by marks, but not in a many-to-many list, which they do not count", async () => {
  const through = { same: { table: pg.alias(table, "pairs"), parent: ["rank"], node: ["place"] } } as const;
  const marked = defineConnection({ name: "Marked", table, key: ["place"], marks: true, through });
  await db.execute(marked.setupSql(db));
  const window = (offset: number) => places(marked.resolve({ db }, { first: 3, offset }));

  expect([await window(4321), await window(Number.MAX_SAFE_INTEGER)]).toEqual([[4322, 4323, 4324], []]);
  expect(logged.at(-1)).toContain("pagebound_marked");
  expect(
    await marked.page({ db }, { first: 1, offset: 2 }, { parent: { rank: 1 }, through: "same", count: true }),
  ).toMatchObject({ nodes: [{ place: 7 }], totalCount: 1667 });
});

it("keeps the definition's order unless the request has its own", async () => {
  const ranked = defineConnection({ ...usual, defaultOrder: [{ field: "RANK", direction: "DESC" }] });
  const filter = { place: { lte: 4 } };
  const edges = await ranked.resolve({ db }, { filter }).edges();

  expect(edges.map(({ node }) => node.place)).toEqual([3, 2, 4, 1]);
  expect(edges.map(({ node }) => ranked.edge(node))).toEqual(edges);
  expect((await collect(ranked.iterate({ db }, { filter, orderBy: [] }))).map(({ place }) => place)).toEqual([
    3, 2, 4, 1,
  ]);
  expect(await places(ranked.resolve({ db }, { filter, orderBy: [{ field: "PLACE" }] }))).toEqual([
    1, 2, 3, 4,
  ]);
  expect(() =>
    defineConnection({ ...usual, defaultOrder: [{ field: "TEXT" }] }).edge(edges[0]!.node),
  ).toThrow("edge needs a defaultOrder of the node's own columns.");
});

it("keeps to the definition's largest page", async () => {
  const upTo = (maxPageSize: number) => defineConnection({ ...usual, maxPageSize });

  expect(await places(upTo(3).resolve({ db }))).toEqual([1, 2, 3]);
  expect(() => upTo(3).resolve({ db }, { last: 4 })).toThrow("last must be from 0 to 3, not 4.");
  expect(await places(upTo(3000).resolve({ db }, { first: 3000 }))).toEqual(range(1, 3000));
});

it("joins references to every row of a page that is larger than usual", async () => {
  const references = { twin: { to: rows, by: ["place"] } } as const;
  const [{ selectionSet }] = parse("{ rows { nodes { twin { place } } } }").definitions as [
    OperationDefinitionNode,
  ];
  const info = { fieldNodes: selectionSet.selections as FieldNode[], fragments: {} };
  const large = defineConnection({ ...usual, maxPageSize: 1500, references });

  expect(
    (await large.resolve({ db }, { first: 1500 }, { info }).nodes()).map(({ twin }) => twin?.place),
  ).toEqual(range(1, 1500));
});

it("gives back arguments that are right", () => {
  const { parseArgs } = rows;
  const args = { first: 5, offset: 5, orderBy: [{ field: "RANK" }], filter: { odd: true, place: { gt: 1 } } };

  expect([parseArgs(args), parseArgs(undefined)]).toEqual([args, {}]);
});

it.each<[unknown, string]>([
  [null, "args must be an object such as { first: 10 }, not null."],
  [
    { limit: 5 },
    "args has no limit. It takes: first, after, last, before, page, offset, around, orderBy, filter.",
  ],
  [{ first: 1001 }, "first must be from 0 to 1000, not 1001."],
  [{ offset: -1 }, "offset must be from 0 to"],
  [{ offset: "7" }, "offset must be a whole number, not '7'."],
  [
    { offset: 7, last: 5 },
    "offset does not combine with page, after, before or last. Give offset and first.",
  ],
  [{ after: {} }, "after "],
  [{ orderBy: [{ field: "big" }] }, "orderBy cannot sort by big."],
  [{ filter: { place: { in: ["x"] } } }, "filter.place.in[0] must be a number, not 'x'."],
])("refuses the untrusted arguments %j with a RequestError", async (args, message) => {
  for (const call of [async () => rows.parseArgs(args), () => rows.page({ db }, args as never)]) {
    await expect(call()).rejects.toThrow(message);
    await expect(call()).rejects.toBeInstanceOf(RequestError);
  }
});

it("answers any JSON with a page or a RequestError", async () => {
  await db.execute(
    `create table odd as select 1 as id, 0.5::real as ratio, current_date as day, now() as at, 'a' as name, '{a}'::text[] as tags`,
  );
  const columns = {
    id: pg.integer().primaryKey(),
    ratio: pg.real(),
    day: pg.date(),
    at: pg.timestamp(),
    name: pg.text(),
    tags: pg.text().array(),
  };
  const filters = { id: "id", ratio: "ratio", day: "day", at: "at", name: "name", tags: "tags" } as const;
  const odd = defineConnection({
    name: "Odd",
    table: pg.pgTable("odd", columns),
    key: ["id"],
    sorts: { ID: "id" },
    filters,
  });
  const values = [
    null,
    true,
    0,
    2,
    -1,
    0.5,
    1e300,
    "",
    "ID",
    "\0",
    "1e999",
    "1e-999",
    "0000-01-01",
    "2026-02-01",
    { toString: 0 },
  ];
  const value = fc.constantFrom(...values, ...values.map((one) => [one]));
  const anyOf = (names: string[], inner: fc.Arbitrary<unknown>) =>
    fc.tuple(fc.constantFrom(...names), inner).map(([name, given]) => ({ [name]: given }));
  const args = fc.oneof(
    anyOf(["first", "last", "page", "offset", "after", "before", "orderBy", "filter"], value),
    anyOf(
      ["orderBy"],
      anyOf(["field", "direction"], value).map((sort) => [{ field: "ID", ...sort }]),
    ),
    {
      weight: 6,
      arbitrary: anyOf(
        ["filter"],
        anyOf(Object.keys(filters), anyOf(["eq", "in", "lt", "contains", "excludes"], value)),
      ),
    },
  );
  const outcomes = new Set<unknown>();

  await forAll(args, 1000, async (given) => {
    outcomes.add(
      await odd.page({ db }, given).then(
        () => "page",
        (error) => (error instanceof RequestError ? "refused" : `${JSON.stringify(given)}: ${error}`),
      ),
    );
  });
  expect(outcomes).toEqual(new Set(["page", "refused"]));
});

it("takes no other error for a RequestError", () => {
  expect([new Error(), null, "text"].map((value: unknown) => value instanceof RequestError)).toEqual([
    false,
    false,
    false,
  ]);
});

it("refuses a column that the table lacks", () =>
  expect(rows.page({ db }, {}, { columns: ["size" as never] })).rejects.toThrow(
    "columns[0] must be the name of a column, not 'size'.",
  ));

it("says what to call when a result of resolve is serialized", () => {
  expect(JSON.stringify(rows.resolve({ db }))).toContain("use the connection's page() for plain JSON");
});
