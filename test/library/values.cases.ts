import { beforeAll, expect, it } from "@jest/globals";
import { sql } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";
import fc from "fast-check";
import { defineConnection } from "../../src/engine/index.js";
import { range } from "../support/builders.js";
import { forAll } from "../support/property.js";
import { bothWays } from "../support/walk.js";
import { pgSchema, pgTable, type Target } from "./drivers.js";
import { collect, places, walk } from "./reading.js";

const size = pgSchema("shop").enum("Size", ["small", "big"]);
const custom = (type: string, conversions = {}) => pg.customType({ dataType: () => type, ...conversions });
const undashed = custom("uuid", { fromDriver: (id: string) => id.replaceAll("-", "") });
const inHex = custom("bytea", {
  fromDriver: (bytes: Uint8Array) => Buffer.from(bytes).toString("hex"),
  toDriver: (hex: string) => sql`decode(${hex}, 'hex')`,
});
const UUIDS = ["00000000-0000-0000-0000-000000000000", "ffffffff-ffff-ffff-ffff-ffffffffffff"];
const prefixed = pg.customType<{ data: string; driverData: string }>({
  dataType: () => "text",
  fromDriver: (stored) => `usr_${stored}`,
  toDriver: (id) => id.slice("usr_".length),
});
const MICROSECONDS = ["2026-01-01 11:00:00.123456", "2026-01-01 11:00:00.123457"];

/** Each type with some values in ascending order. */
const KEYS: [string, () => pg.PgColumnBuilderBase, string[]][] = [
  ["smallint", pg.smallint, ["-32768", "0", "32767"]],
  ["integer", pg.integer, ["-2147483648", "9", "10", "2147483647"]],
  [
    "bigint",
    () => pg.bigint({ mode: "number" }),
    ["9007199254740992", "9007199254740993", "9223372036854775807"],
  ],
  [
    "numeric(20, 2)",
    () => pg.numeric({ precision: 20, scale: 2 }),
    ["9999999999999999.01", "9999999999999999.02", "NaN"],
  ],
  ["numeric", () => pg.numeric({ mode: "number" }), ["0.1", "0.10000000000000000001"]],
  ["real", pg.real, ["-Infinity", "1e-45", "0.1", "1.0000001", "1.0000002", "3.4e38"]],
  ["float8", pg.doublePrecision, ["-0", "0.1", "0.3", "0.30000000000000004", "1e300", "NaN"]],
  ["boolean", pg.boolean, ["false", "true"]],
  ["uuid", pg.uuid, UUIDS],
  ["uuid", undashed, UUIDS],
  ['text collate "C"', pg.text, ["", '"{a,b}"', "NULL", "\\", "é", "ÿ", "😀"]],
  ["text", prefixed, ["1", "2"]],
  ["ext.citext", custom("ext.citext"), ["a", "B", "c"]],
  ["varchar(2)", () => pg.varchar({ length: 2 }), ["a", "ab", "b"]],
  ["char(3)", () => pg.char({ length: 3 }), ["a", "ab", "abc"]],
  ["date", () => pg.date({ mode: "date" }), ["0044-03-15 BC", "2024-02-01", "2024-02-29", "infinity"]],
  ["time", pg.time, ["00:00", "09:30:00.000001", "24:00"]],
  ["timestamp", pg.timestamp, ["2026-01-01 11:00:00.123", ...MICROSECONDS]],
  ["timestamptz", () => pg.timestamp({ withTimezone: true }), ["1880-01-01Z", ...MICROSECONDS]],
  ["timestamptz", () => pg.timestamp({ withTimezone: true, mode: "string" }), ["-infinity", ...MICROSECONDS]],
  ['shop."Size"', size, ["small", "big", "huge"]],
  ["interval", pg.interval, ["-1 day +2 hours", "1 day 00:00:00.000001", "1 month"]],
  ["inet", pg.inet, ["192.0.2.0/24", "192.0.2.9", "192.0.2.10", "2001:db8::1"]],
  ["bytea", custom("bytea"), ["\\x", "\\x00", "\\x5cff"]],
  ["bytea", inHex, ["\\x00", "\\x5cff"]],
  ["money", custom("money"), ["-1", "9.99", "1000"]],
  ["timetz", () => pg.time({ withTimezone: true }), ["12:00+05", "09:00+00"]],
  ["bit(3)", () => pg.bit({ dimensions: 3 }), ["001", "010", "011"]],
  ["jsonb", pg.jsonb, ['"a"', "9", "10", '{"a": [1]}']],
  ["varchar(9)[]", () => pg.varchar({ length: 9 }).array(), ["{}", '{a,"b,c"}', "{b}"]],
  ["int4range", custom("int4range"), ["empty", "[1,3)", "[2,3)"]],
  ["ext.ltree", custom("ext.ltree"), ["a", "a.b", "b"]],
  ["shop.positive", custom("shop.positive"), ["9", "10"]],
  ["shop.moment", custom("shop.moment"), MICROSECONDS],
  ["shop.pair", custom("shop.pair"), ["(1,b)", "(2,a)"]],
];

const OTHER_TYPES: [string, () => pg.PgColumnBuilder, string][] = [
  ["integer", pg.integer, "7"],
  ["bigint", () => pg.bigint({ mode: "bigint" }), "7"],
  ["numeric", () => pg.numeric({ mode: "number" }), "1.5"],
  ["text", pg.text, "a,b"],
  ["uuid", pg.uuid, "00000000-0000-0000-0000-000000000000"],
  ["date", () => pg.date({ mode: "date" }), "2026-02-01"],
  ["date", pg.date, "2026-02-01"],
  ["timestamp", pg.timestamp, "2026-02-01 10:00"],
  ["timestamptz", () => pg.timestamp({ withTimezone: true, mode: "string" }), "2026-02-01 10:00Z"],
  ["interval", pg.interval, "1 day"],
  ["json", pg.json, '{"a": 1}'],
  ["jsonb", pg.jsonb, '{"a": "1"}'],
  ["inet", pg.inet, "192.0.2.1"],
  ["point", () => pg.point({ mode: "xy" }), "(1,2)"],
  ["line", pg.line, "{1,2,3}"],
];

export function exactValues(target: Target) {
  let serial = 0;
  beforeAll(() =>
    target.run(
      "drop schema if exists shop cascade",
      "create schema shop",
      // The definition lacks the last value, as that of a server which was deployed before it came.
      `create type shop."Size" as enum ('small', 'big', 'huge')`,
      "create domain shop.positive as int check (value > 0)",
      "create domain shop.moment as timestamp",
      "create type shop.pair as (n int, name text)",
    ),
  );

  it.each(KEYS)("pages, finds and nests by a key of type %s", async (type, column, ascending) => {
    const name = `Things${++serial}`;
    const given = `unnest(array['${ascending.join("', '")}']) with ordinality given (value, n)`;
    await target.run(
      `create table shop."${name}" (own_key ${type} primary key, place int)`,
      `insert into shop."${name}" select value::${type}, n from ${given} order by n desc`,
      `create table shop."${name}Parts" as select own_key, place from shop."${name}"`,
    );
    const key = () => column() as pg.PgIntegerBuilderInitial<"">;
    const table = pgSchema("shop").table(name, { ownKey: key().primaryKey(), place: pg.integer() });
    const partsTable = pgSchema("shop").table(`${name}Parts`, {
      ownKey: key(),
      place: pg.integer().primaryKey(),
    });
    const things = defineConnection({ name, table, key: ["ownKey"] });
    const parts = defineConnection({ name: "Part", table: partsTable, key: ["place"], parent: ["ownKey"] });
    const context = { db: target.db };
    const all = range(1, ascending.length);
    const edges = await things.resolve(context).edges();
    const nodes = edges.map(({ node }) => node);
    // What a conversion gives as SQL, only the database can put in a cursor.
    const cursors = edges.map(({ cursor, node }) => (column === inHex ? cursor : things.edge(node).cursor));
    const included = await collect(
      things.iterate(context, { include: { parts }, strategy: "scroll", pageSize: 2 }),
    );

    expect(await walk((bounds) => things.resolve(context, bounds))).toEqual(bothWays(all));
    expect({
      afterEdge: await Promise.all(cursors.map((after) => places(things.resolve(context, { after })))),
      children: await Promise.all(nodes.map((parent) => places(parts.resolve(context, {}, { parent })))),
      included: included.map((thing) => thing.parts.map(({ place }) => place)),
    }).toEqual({
      afterEdge: all.map((place) => all.slice(place)),
      children: all.map((place) => [place]),
      included: all.map((place) => [place]),
    });
    // A number that has lost digits is another number once it has left its row.
    if (type === "bigint" || type === "numeric") return;
    const found = await Promise.all(nodes.map(({ ownKey }) => things.find(context, { ownKey })));
    expect(found.map((thing) => thing?.place)).toEqual(all);
  });

  if (!target.inTransaction) anyTypeAsSort(target);

  it("gives each value as Drizzle does under the default settings", async () => {
    await target.run(
      `create table kinds as select 1 as id, 9007199254740993 as big, 0.10 as exact, 0.1::real as single, 0.1::float8 + 0.2 as double,
         date '2026-02-01' as day, timestamptz '2026-02-01 10:00:00.5Z' as moment, timestamp '2026-02-01 10:00' as local,
         array['a', 'b,c'] as tags, '{"a": [1]}'::jsonb as body, true as flag, null::text as nothing`,
    );
    const table = pgTable("kinds", {
      id: pg.integer().primaryKey(),
      big: pg.bigint({ mode: "bigint" }),
      exact: pg.numeric(),
      single: pg.real(),
      double: pg.doublePrecision(),
      day: pg.date(),
      moment: pg.timestamp({ withTimezone: true, mode: "string" }),
      local: pg.timestamp(),
      tags: pg.text().array(),
      body: pg.jsonb(),
      flag: pg.boolean(),
      nothing: pg.text(),
    });

    expect(
      await defineConnection({ name: "Kind", table, key: ["id"] }).find({ db: target.db }, { id: 1 }),
    ).toEqual({
      ...{ id: 1, big: 9007199254740993n, exact: "0.10", single: 0.1, double: 0.30000000000000004 },
      ...{ day: "2026-02-01", moment: "2026-02-01 15:30:00.5+05:30", local: new Date("2026-02-01T10:00Z") },
      ...{ tags: ["a", "b,c"], body: { a: [1] }, flag: true, nothing: null },
    });
  });

  it("gives every other type of column, and an array of each, as a Drizzle query does", async () => {
    const literals = OTHER_TYPES.flatMap(([type, , value], index) => [
      `'${value}'::${type} as one${index}`,
      `array['${value}'::${type}] as many${index}`,
    ]);
    await target.run(`create table others as select 1 as id, ${literals}`, "set DateStyle = ISO");
    const columns = OTHER_TYPES.flatMap(([, column], index) => [
      [`one${index}`, column()],
      [`many${index}`, column().array()],
    ]);
    const table = pg.pgTable("others", { id: pg.integer().primaryKey(), ...Object.fromEntries(columns) });
    try {
      const nodes = await defineConnection({ name: "Other", table, key: ["id"] })
        .resolve({ db: target.db })
        .nodes();

      expect(nodes).toEqual(await target.db.select().from(table));
    } finally {
      await target.run("set DateStyle = 'SQL, DMY'");
    }
  });

  it("reads on after a column's type has changed", async () => {
    await target.run("create table labels as select 1 as place, 'a'::varchar(10) as name");
    const table = pgTable("labels", { place: pg.integer().primaryKey(), name: pg.varchar() });
    const labels = defineConnection({ name: "Label", table, key: ["place"] });
    const read = () => labels.resolve({ db: target.db }).nodes();
    await read();
    await read();
    await target.run("alter table labels alter column name type varchar(50)");

    expect([...(await Promise.all([read(), read()])), await read()]).toEqual(
      Array(3).fill([{ place: 1, name: "a" }]),
    );
  });

  it("shows Drizzle's logger its statements", async () => {
    const table = pgTable("labels", { place: pg.integer().primaryKey() });
    await defineConnection({ name: "Label", table, key: ["place"] })
      .resolve({ db: target.db })
      .totalCount();

    expect(target.logged.at(-1)).toBe('select count(*) from "labels" where true');
  });
}

function anyTypeAsSort(target: Target) {
  const types = new Map(KEYS.map(([type, , ascending]) => [type, ascending]));
  const lists = fc.record({
    picks: fc.array(fc.option(fc.nat(9), { freq: 4 }), { minLength: 5, maxLength: 7 }),
    direction: fc.constantFrom("ASC", "DESC"),
    nulls: fc.constantFrom("FIRST", "LAST"),
  });

  it.each([...types])("sorts by %s as SQL does, with and without a conversion", (type, ascending) =>
    forAll(lists, 1, async ({ picks, direction, nulls }) => {
      const values = picks.map((pick) =>
        pick === null ? "null" : `'${ascending[pick % ascending.length]}'`,
      );
      await target.run(
        "drop table if exists sorted",
        `create table sorted (place int generated always as identity, value ${type})`,
        `insert into sorted (value) values (${values.join("), (")})`,
      );
      const expected = await target.column(
        `select place from sorted order by value ${direction} nulls ${nulls}, place ${direction}`,
      );
      const boxing = {
        fromDriver: (value: unknown) => ({ value }),
        toDriver: (box: { value: unknown }) => box.value,
      };

      for (const conversions of [{}, boxing]) {
        const value = custom(type.replace(/ collate.*/, ""), conversions)();
        const table = pgTable("sorted", { place: pg.integer().primaryKey(), value });
        const sorted = defineConnection({ name: "Sorted", table, key: ["place"], sorts: { VALUE: "value" } });
        const resolve = (args: object) =>
          sorted.resolve({ db: target.db }, { ...args, orderBy: [{ field: "VALUE", direction, nulls }] });

        expect(await walk(resolve, 2)).toEqual(bothWays(expected));
        expect(await places(resolve({ first: 2, page: 2 }))).toEqual(expected.slice(2, 4));
      }
    }),
  );

  it("skips no row of a domain whose operators are off the search path", async () => {
    await target.run(
      "create domain shop.email as ext.citext",
      "create table emails as select n::int as place, name::shop.email from unnest('{a,B,c,D}'::text[]) with ordinality given (name, n)",
    );
    const table = pgTable("emails", { place: pg.integer(), name: custom("shop.email")().primaryKey() });
    const emails = defineConnection({ name: "Email", table, key: ["name"] });
    const all = await places(emails.resolve({ db: target.db }));

    expect(all.toSorted()).toEqual([1, 2, 3, 4]);
    expect(await walk((bounds) => emails.resolve({ db: target.db }, bounds))).toEqual(bothWays(all));
  });

  it("blames the request for a value that only PostgreSQL can refuse", async () => {
    await target.run("create table hosts as select 1 as place, '192.0.2.1'::inet as address");
    const define = (address: pg.PgTextBuilderInitial<"", [string]>) =>
      defineConnection({
        name: "Host",
        table: pgTable("hosts", { place: pg.integer(), address: address.primaryKey() }),
        key: ["address"],
        filters: { address: "address" },
      });
    const [hosts, forger] = [define(pg.inet() as never), define(pg.text() as never)];
    const context = { db: target.db };
    const after = forger.edge({ place: 1, address: "nowhere" }).cursor;
    const filter = { not: { address: { eq: "nowhere" } } };

    expect(
      await Promise.all(["nowhere", "192.0.2.1"].map((address) => hosts.find(context, { address }))),
    ).toEqual([null, { place: 1, address: "192.0.2.1" }]);
    await expect(hosts.resolve(context, { after }).nodes()).rejects.toHaveProperty(
      "extensions.code",
      "INVALID_CURSOR",
    );
    for (const read of [
      () => hosts.resolve(context, { filter }).totalCount(),
      () => collect(hosts.iterate(context, { filter })),
    ])
      await expect(read()).rejects.toThrow("filter.not.address.eq has a value that its column cannot hold.");
  });
}
