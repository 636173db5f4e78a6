import { beforeAll, expect, it } from "@jest/globals";
import { getTableColumns, sql } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";
import { defineConnection } from "../../src/engine/index.js";
import { pgTable, type Target } from "./drivers.js";
import { collect, places } from "./reading.js";

const state = pg.pgEnum("state", ["open", "in progress"]);
const citext = pg.customType<{ data: string }>({ dataType: () => "ext.citext" });
const euros = pg.customType<{ data: number; driverData: number }>({
  dataType: () => "integer",
  fromDriver: (cents) => cents / 100,
  toDriver: (value) => Math.round(value * 100),
});
const lowered = pg.customType<{ data: string }>({
  dataType: () => "text",
  toDriver: (value) => sql`lower(${value})`,
});
const positive = pg.customType<{ data: number }>({ dataType: () => "positive" });
const table = pgTable("tasks", {
  place: pg.integer().primaryKey(),
  state: state(),
  owner: pg.uuid(),
  due: pg.date(),
  at: pg.timestamp(),
  email: citext(),
  big: pg.bigint({ mode: "bigint" }),
  done: pg.boolean(),
  tags: pg.text().array(),
  ratio: pg.real(),
  price: euros(),
  code: lowered(),
  stock: positive(),
  sizes: pg.varchar({ length: 2 }).array(),
  states: state().array(),
  took: pg.interval(),
});
const tasks = defineConnection({
  name: "Task",
  table,
  key: ["place"],
  filters: {
    ...Object.fromEntries(Object.keys(getTableColumns(table)).map((name) => [name, name])),
    either: { where: (pair: number[]) => sql`place = ${pair[0]} or place = ${pair[1]}` },
  } as never,
});
const OWNER = "00000000-0000-0000-0000-00000000000a";

export function filters(target: Target) {
  beforeAll(() =>
    target.run(
      "create type state as enum ('open', 'in progress')",
      "create table tasks (place int primary key, state state, owner uuid, due date, at timestamp, email ext.citext, big bigint, done boolean, tags text[])",
      `insert into tasks values
        (1, 'open', '${OWNER}', '2025-01-02', '2025-01-01 09:00', 'Ann@shop.example', 9007199254740993, true, '{a,b}'),
        (2, 'in progress', gen_random_uuid(), '2025-02-01', '2025-01-01 11:00', 'Straße@shop.example', 2, false, '{a}'),
        (3, null, null, null, '2025-01-01 23:59:59.999999', null, null, null, null),
        (4, null, null, null, '2025-01-02 00:00', null, null, null, null)`,
      "create domain positive as int check (value > 0)",
      "alter table tasks add ratio real, add price int, add code text, add stock positive, add sizes varchar(2)[], add states state[], add took interval",
      `update tasks set ratio = place / 10.0, price = place * 500, code = 'c%' || place, stock = place,
        sizes = array['s' || place], states = array[state], took = place * interval '12 hours'`,
    ),
  );

  it.each<[object, number[]]>([
    [{ state: { eq: "open" } }, [1]],
    [{ state: { in: ["open", "in progress"] } }, [1, 2]],
    [{ owner: { eq: OWNER.toUpperCase() } }, [1]],
    [{ due: { lt: "2025-02-01" } }, [1]],
    [{ due: { eq: new Date("2025-02-01") } }, [2]],
    [{ at: { lt: "2025-01-01T12:00:00+02:00" } }, [1]],
    [{ at: { lt: new Date("2025-01-01T10:00Z") } }, [1]],
    [{ at: { lte: "2025-01-01T23:59:59.9999999Z" } }, [1, 2, 3]],
    [{ at: { lt: "2025-01-01T23:59:59.9999999Z" } }, [1, 2, 3]],
    [{ at: { gte: "2025-01-01T23:59:59.9999991Z" } }, [4]],
    [{ email: { eq: "ann@SHOP.example" } }, [1]],
    [{ email: { startsWith: "STRASSE" } }, [2]],
    [{ big: { eq: 9007199254740993n } }, [1]],
    [{ big: { gt: "2.5" } }, [1]],
    [{ place: { lt: 1e12 } }, [1, 2, 3, 4]],
    [{ ratio: { lte: 0.1 } }, [1]],
    [{ ratio: { eq: "0.10" } }, [1]],
    [{ email: { in: ["ANN@shop.example"] } }, [1]],
    [{ email: { lt: "b" } }, [1]],
    [{ price: { eq: 10 } }, [2]],
    [{ price: { gt: 12 } }, [3, 4]],
    [{ price: { in: [5, 20] } }, [1, 4]],
    [{ code: { eq: "C%2" } }, [2]],
    [{ code: { in: ["C%1", "C%3"] } }, [1, 3]],
    [{ code: { contains: "%2" } }, [2]],
    [{ code: { startsWith: "c_" } }, []],
    [{ code: { contains: "\\" } }, []],
    [{ stock: { gt: 0, lte: 2 } }, [1, 2]],
    [{ stock: { in: [-1, 3] } }, [3]],
    [{ stock: { in: [] } }, []],
    [{ sizes: { includesAll: ["s2"] } }, [2]],
    [{ sizes: { excludes: ["s2", 'too "long"'] } }, [1, 3, 4]],
    [{ states: { includesAll: ["in progress"] } }, [2]],
    [{ took: { gt: "1 day" } }, [3, 4]],
    [{ done: true }, [1]],
    [{ tags: { includesAll: ["a"], excludes: ["b"] } }, [2]],
    [{ either: [1, 3], done: false }, []],
    [{ not: { done: true } }, [2, 3, 4]],
    [{ not: {} }, []],
    [{ or: [] }, []],
    [{ or: [{}, { done: true }] }, [1, 2, 3, 4]],
    [{ and: [] }, [1, 2, 3, 4]],
  ])("filters by %o", async (filter, expected) => {
    const context = { db: target.db };

    expect(await places(tasks.resolve(context, { filter }))).toEqual(expected);
    expect((await collect(tasks.iterate(context, { filter }))).map(({ place }) => place)).toEqual(expected);
  });

  it.each<[string, unknown, unknown]>([
    ["place", 1, 7],
    ["state", "open", "open"],
    ["owner", OWNER, OWNER.replace("a", "b")],
    ["due", "2025-01-02", "2020-01-01"],
    ["at", "2025-01-01T09:00:00Z", "2020-01-01T00:00:00Z"],
    ["email", "ann@shop.example", 'a "quoted", {odd} \\ one'],
    ["big", "9007199254740993", "3"],
    ["big", "9007199254740993", "2.5"],
    ["ratio", 0.1, 0.7],
  ])("gives the planner constants for %s, so that no row parses them again", async (name, stored, other) => {
    const list = { [name]: { in: [stored, ...Array(999).fill(other)] } };
    const filter = { or: [{ [name]: { eq: stored } }, { not: { not: list } }] };
    const where = tasks.where({ db: target.db }, filter as object);
    const plan = JSON.stringify(await target.db.execute(sql`explain select from tasks where ${where}`));

    expect(await places(tasks.resolve({ db: target.db }, { filter: list }))).toEqual([1]);
    expect(plan).toContain(" ANY ('{");
    expect(plan).not.toContain("::cstring");
  });

  it("gives a filter as a condition for a statement of one's own", async () => {
    const where = tasks.where({ db: target.db }, { not: { state: { eq: "open" } } } as object);

    expect(await target.db.$count(table, where)).toBe(3);
  });
}
