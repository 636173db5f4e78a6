import { beforeAll, expect, it } from "@jest/globals";
import { and, eq, gt, inArray, sql, type SQL } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";
import { defineConnection } from "../../src/engine/index.js";
import { bothWays } from "../support/walk.js";
import { pgTable, pgView, type Target } from "./drivers.js";
import { collect, places, walk } from "./reading.js";

const staff = pgTable("staff", {
  place: pg.integer().primaryKey(),
  managerId: pg.integer(),
  name: pg.text().notNull(),
});
const usual = { name: "Employee", table: staff, key: ["place"], filters: { name: "name" } } as const;
const employees = defineConnection({ ...usual, parent: { managerId: "place" } });

const shelves = pgTable(
  "shelves",
  { room: pg.text(), row: pg.integer(), label: pg.text(), place: pg.integer() },
  (t) => [pg.primaryKey({ columns: [t.room, t.row, t.label] })],
);
const shelf = { name: "Shelf", table: shelves, key: ["room", "row", "label"] } as const;

export function relations(target: Target) {
  const context = () => ({ db: target.db });
  beforeAll(() =>
    target.run(
      "create table staff (place int primary key, manager_id int, name text not null)",
      "insert into staff values (1, null, 'z'), (2, 1, 'b'), (3, 1, 'c'), (4, 2, 'd'), (5, 2, 'e')",
      `create table shelves (room text, "row" int, label text, place int, primary key (room, "row", label))`,
      `insert into shelves values ('a', 1, 'y', 1), ('a', 2, 'x', 2), ('a', 2, 'y', 3), ('b,"', 1, 'x', 4)`,
      "create view juniors as select place, manager_id, upper(name) as shout from staff where place > 1",
    ),
  );

  it("pages by a composite key, across the table and under a text parent", async () => {
    const connection = defineConnection({ ...shelf, parent: ["room"] });
    const shared = context();
    const inRoom = (room: string) => places(connection.resolve(shared, { last: 2 }, { parent: { room } }));

    expect(await walk((bounds) => connection.resolve(context(), bounds))).toEqual(bothWays([1, 2, 3, 4]));
    expect(await Promise.all(["a", 'b,"', "c"].map(inRoom))).toEqual([[2, 3], [4], []]);
    expect(await places(connection.resolve(context(), { first: 3, page: 2 }))).toEqual([4]);
  });

  it("lists under other columns than the definition's parent, within its parentScope", async () => {
    const connection = defineConnection({
      ...shelf,
      parent: ["room"],
      parentScope: (_, { room }) => sql`${room} = 'a'`,
    });
    const under = { parent: { number: 1 }, by: { row: "number" } };

    expect(await connection.resolve(context(), {}, under).nodes()).toEqual([
      { room: "a", row: 1, label: "y", place: 1 },
    ]);
  });

  it("keeps an OR in a scope inside its brackets", async () => {
    const connection = defineConnection({ ...usual, scope: () => sql`place = 1 or place = 2` });

    expect(await places(connection.resolve(context(), { filter: { name: { eq: "b" } } }))).toEqual([2]);
  });

  it("lists employees under their manager's own row", async () => {
    const parent = (await employees.find(context(), { place: 2 }))!;
    const all = await collect(employees.iterate(context(), { include: { reports: employees } }));

    expect(await employees.resolve(context(), { first: 1 }, { parent }).nodes()).toEqual([
      { place: 4, managerId: 2, name: "d" },
    ]);
    expect(all.map(({ reports }) => reports.map(({ place }) => place))).toEqual([[2, 3], [4, 5], [], [], []]);
  });

  it("iterates over chosen columns, with related rows, in a statement for each relation", async () => {
    const visible = defineConnection({ ...usual, scope: () => gt(staff.place, 1) });
    const reports = { to: employees, columns: ["name"] } as const;
    const manager = { to: visible, by: ["managerId"], columns: ["name"], include: { reports } } as const;
    const before = target.logged.length;
    const rows = await collect(
      employees.iterate(context(), { columns: ["name"], include: { manager }, strategy: "keyset" }),
    );
    const b = { name: "b", reports: [{ name: "d" }, { name: "e" }] };

    expect(rows).toEqual([
      ...["z", "b", "c"].map((name) => ({ name, manager: null })),
      ...["d", "e"].map((name) => ({ name, manager: b })),
    ]);
    expect(target.logged.length - before).toBe(3);
  });

  it("binds each request's own scopes to a statement that was written for another", async () => {
    type Scoped = { db: Target["db"]; own?: SQL; theirs?: SQL };
    const to = defineConnection({ ...usual, scope: ({ theirs }: Scoped) => theirs });
    const connection = defineConnection({
      ...usual,
      sorts: { MANAGER: { to, by: ["managerId"], column: "name" } },
      scope: ({ own }: Scoped) => own,
    });
    const cases: [Omit<Scoped, "db">, number[]][] = [
      [{}, [4, 5, 2, 3, 1]],
      [{ own: gt(staff.place, 2) }, [4, 5, 3]],
      [{ own: gt(staff.place, 4) }, [5]],
      [{ theirs: gt(staff.place, 1) }, [4, 5, 1, 2, 3]],
      [{ own: inArray(staff.place, [1, 2, 4]), theirs: eq(staff.place, 1) }, [2, 1, 4]],
    ];

    for (const [scopes, expected] of [...cases, ...cases]) {
      const scoped = { db: target.db, ...scopes };

      expect(await places(connection.resolve(scoped, { orderBy: [{ field: "MANAGER" }] }))).toEqual(expected);
      expect((await connection.find(scoped, { place: 3 })) !== null).toBe(expected.includes(3));
    }
  });

  it("keeps to a condition of the program's own", async () => {
    const shared = context();
    const above = (place: number) => ({ where: gt(staff.place, place) });

    expect(
      await Promise.all([3, 4].map((place) => places(employees.resolve(shared, {}, above(place))))),
    ).toEqual([[4, 5], [5]]);
    expect((await employees.page(shared, {}, { ...above(2), count: true })).totalCount).toBe(3);
    expect(await collect(employees.iterate(shared, { ...above(4), columns: ["place"] }))).toEqual([
      { place: 5 },
    ]);
  });

  const reports = pg.alias(staff, "reports");
  it.each([
    ["the same table", () => employees.matching(eq(staff.managerId, staff.place))],
    [
      "the same table, and more",
      () => employees.matching(and(eq(staff.managerId, staff.place), gt(staff.place, 2))!),
    ],
    [
      "an alias",
      () => defineConnection({ ...usual, table: reports }).matching(eq(reports.managerId, staff.place)),
    ],
  ])("matches related rows of %s", async (_, matching) => {
    const managers = defineConnection({ ...usual, filters: { hasReport: matching() } });
    const having = (filter: object) => places(managers.resolve(context(), { filter }));

    expect(await having({ hasReport: {} })).toEqual([1, 2]);
    expect(await having({ hasReport: { name: { eq: "d" } } })).toEqual([2]);
    expect(await having({ not: { hasReport: {} } })).toEqual([3, 4, 5]);
  });

  it("pages an alias", async () => {
    const connection = defineConnection({ ...usual, table: reports, scope: () => gt(reports.place, 3) });

    expect(await walk((bounds) => connection.resolve(context(), bounds))).toEqual(bothWays([4, 5]));
  });

  it.each([
    [undefined, [4, 5, 2, 3, 1]],
    [gt(staff.place, 1), [4, 5, 1, 2, 3]],
  ])(
    "sorts by a related row's column, as null where that row is out of scope (%#)",
    async (scope, expected) => {
      const to = defineConnection({ ...usual, scope: () => scope });
      const connection = defineConnection({
        ...usual,
        sorts: { MANAGER: { to, by: ["managerId"], column: "name" } },
      });
      const orderBy = [{ field: "MANAGER" }] as const;
      const third = connection.resolve(context(), { orderBy, first: 1, page: 3 });

      expect(await walk((bounds) => connection.resolve(context(), { ...bounds, orderBy }))).toEqual(
        bothWays(expected),
      );
      expect(Object.keys((await third.nodes())[0]!).sort()).toEqual(["managerId", "name", "place"]);
      expect(await places(third)).toEqual([expected[2]]);
    },
  );

  it.each([
    [
      "its columns",
      pgView("juniors", { place: pg.integer(), managerId: pg.integer(), shout: pg.text() }).existing(),
    ],
    [
      "a query",
      pgView("juniors").as((query) =>
        query
          .select({
            place: staff.place,
            managerId: staff.managerId,
            shout: sql`upper(name)`.mapWith(String).as("shout"),
          })
          .from(staff),
      ) as never,
    ],
  ])("reads a view that is declared by %s", async (_, table) => {
    const juniors = defineConnection({
      name: "Junior",
      table,
      key: ["place"],
      parent: ["managerId"],
      sorts: { MANAGER: "managerId" },
      filters: { place: "place" },
    });
    const list = {
      orderBy: [{ field: "MANAGER", direction: "DESC" }],
      filter: { place: { lt: 5 } },
    } as const;

    expect(await walk((bounds) => juniors.resolve(context(), { ...bounds, ...list }))).toEqual(
      bothWays([4, 3, 2]),
    );
    expect(await juniors.resolve(context(), {}, { parent: { managerId: 2 } }).totalCount()).toBe(2);
    expect(await juniors.find(context(), { place: 2 })).toEqual({ place: 2, managerId: 1, shout: "B" });
  });

  it("frees its cursor when a scroll is left, and lets the loop's own statements run", async () => {
    for await (const { place } of employees.iterate(context(), { strategy: "scroll", pageSize: 2 }))
      if (place === 3) break;

    expect(await target.column("select name from pg_cursors where name <> ''")).toEqual([]);
    expect(await target.column("select current_setting('transaction_read_only')")).toEqual(["off"]);
  });
}
