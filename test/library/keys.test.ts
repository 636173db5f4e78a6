import { expect, it } from "@jest/globals";
import { eq, sql as raw } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";
import { drizzle } from "drizzle-orm/postgres-js";
import postgres from "postgres";
import { defineConnection, type ConnectionResult } from "../../src/index.js";
import { aDatabase, atEnd } from "../support/database.js";
import { bothWays, walkBothWays, type Bounds } from "../support/walk.js";

const { url, sql } = await aDatabase({ migrated: false });
// A client as an application might have it: its own time zone, casing and number parsers.
const client = postgres(url, {
  connection: { TimeZone: "Asia/Kolkata" },
  types: { rough: { to: 20, from: [20, 1700], parse: Number, serialize: String } },
});
atEnd(() => client.end());
const db = drizzle(client, { casing: "snake_case" });
await sql`create schema shop`;
await sql`create type shop."Size" as enum ('small', 'big')`;
const shop = pg.pgSchema("shop");
const size = shop.enum("Size", ["small", "big"]);

class Thing {
  declare place: number;
}

function walk(resolve: (bounds: Bounds) => ConnectionResult<Thing>) {
  const fetchPage = async (bounds: Bounds) => {
    const edges = await resolve(bounds).edges();
    const more = edges.length > 0;
    const [startCursor = null, endCursor = null] = [edges[0]?.cursor, edges.at(-1)?.cursor];
    return { edges, pageInfo: { hasNextPage: more, hasPreviousPage: more, startCursor, endCursor } };
  };
  return walkBothWays(fetchPage, 1, ({ place }) => place);
}

let serial = 0;

it.each<[string, pg.PgColumnBuilderBase, string[]]>([
  ["smallint", pg.smallint(), ["-32768", "0", "32767"]],
  ["integer", pg.integer(), ["-2147483648", "9", "10", "2147483647"]],
  ["bigint", pg.bigint({ mode: "number" }), ["9007199254740992", "9007199254740993", "9223372036854775807"]],
  [
    "numeric(20, 2)",
    pg.numeric({ precision: 20, scale: 2 }),
    ["9999999999999999.01", "9999999999999999.02", "NaN"],
  ],
  ["real", pg.real(), ["-Infinity", "1e-45", "0.1", "3.4e38"]],
  ["float8", pg.doublePrecision(), ["-0", "0.1", "0.30000000000000004", "1e300", "NaN"]],
  ["boolean", pg.boolean(), ["false", "true"]],
  ["uuid", pg.uuid(), ["00000000-0000-0000-0000-000000000000", "ffffffff-ffff-ffff-ffff-ffffffffffff"]],
  ['text collate "C"', pg.text(), ["", '"{a,b}"', "NULL", "\\", "é", "ÿ", "😀"]],
  ["varchar(2)", pg.varchar({ length: 2 }), ["a", "ab", "b"]],
  ["char(3)", pg.char({ length: 3 }), ["a", "ab", "abc"]],
  ["date", pg.date({ mode: "date" }), ["0044-03-15 BC", "2024-02-29", "infinity"]],
  ["timestamp", pg.timestamp(), ["2026-01-01 00:00:00.000001", "2026-01-01 00:00:00.000002"]],
  [
    "timestamptz",
    pg.timestamp({ withTimezone: true }),
    ["1880-01-01Z", "2026-01-01 00:00:00.000001Z", "2026-01-01 00:00:00.000002Z"],
  ],
  ['shop."Size"', size(), ["small", "big"]],
])("pages by a key of type %s", async (type, column, ascending) => {
  const name = `Things${++serial}`;
  await sql.unsafe(`create table shop."${name}" (own_key ${type} primary key, place int)`);
  await sql.unsafe(
    `insert into shop."${name}" select v::${type}, n from unnest($1::text[]) with ordinality t (v, n) order by n desc`,
    [ascending],
  );
  const table = shop.table(name, {
    ownKey: (column as pg.PgIntegerBuilderInitial<"">).primaryKey(),
    place: pg.integer(),
  });
  const things = defineConnection({ name, node: () => Thing, table, key: ["ownKey"] });

  expect(await walk((bounds) => things.resolve({ db }, bounds))).toEqual(
    bothWays(ascending.map((_, index) => index + 1)),
  );
});

const shelves = pg.pgTable(
  "shelves",
  { room: pg.text(), row: pg.integer(), label: pg.text(), place: pg.integer() },
  (t) => [pg.primaryKey({ columns: [t.room, t.row, t.label] })],
);
await sql`create table shelves (room text, "row" int, label text, place int, primary key (room, "row", label))`;
await sql`insert into shelves values ('a', 1, 'y', 1), ('a', 2, 'x', 2), ('a', 2, 'y', 3), ('b,"', 1, 'x', 4)`;
const usual = { node: () => Thing, table: shelves, key: ["room", "row", "label"] } as const;
const places = async (result: ConnectionResult<Thing>) => (await result.nodes()).map(({ place }) => place);

it("pages by a composite key, across the table and under a text parent", async () => {
  const connection = defineConnection({ ...usual, name: "Shelf", parent: ["room"] });
  const context = { db };
  const inRoom = (room: string) => places(connection.resolve(context, { last: 2 }, { parent: { room } }));

  expect(await walk((bounds) => connection.resolve({ db }, bounds))).toEqual(bothWays([1, 2, 3, 4]));
  expect(await Promise.all(["a", 'b,"', "c"].map(inRoom))).toEqual([[2, 3], [4], []]);
  expect(await places(connection.resolve({ db }, { first: 3, page: 2 }))).toEqual([4]);
});

it("keeps an OR in a scope or a filter inside its brackets", async () => {
  const either = (a: number, b: number) => raw`${eq(shelves.place, a)} or ${eq(shelves.place, b)}`;
  const connection = defineConnection({
    ...usual,
    name: "ScopedShelf",
    scope: () => either(1, 2),
    filters: { odd: { type: () => Boolean, where: () => either(1, 3) } },
  });

  expect(await places(connection.resolve({ db }, { filter: { odd: true } }))).toEqual([1]);
});

it("reads and scrolls inside the caller's transaction", async () => {
  const connection = defineConnection({ ...usual, name: "DraftShelf" });
  const seen: unknown[] = [];
  const draft = db.transaction(async (tx) => {
    await tx.delete(shelves).where(eq(shelves.room, "a"));
    seen.push(await connection.resolve({ db: tx }, {}).totalCount());
    for await (const { place } of connection.iterate({ db: tx }, { strategy: "scroll" })) seen.push(place);
    tx.rollback();
  });

  await expect(draft).rejects.toThrow("Rollback");
  expect(seen).toEqual([1, 4]);
});
