import { expect, it } from "@jest/globals";
import { sql as drizzleSql } from "drizzle-orm";
import { bigint, integer, pgSchema } from "drizzle-orm/pg-core";
import fc from "fast-check";
import { defineConnection } from "../../src/engine/index.js";
import { aDatabase } from "../support/database.js";
import { forAll } from "../support/property.js";
import { closeSetupSql, statesOf } from "./shelves.js";

const { db, sql } = await aDatabase({ migrated: false });

type Property = "id" | "org" | "a" | "b";
type Sort = "A" | "B" | "AB" | "SUM";

/** A table as its migrations have left it, and the program that goes with it. */
class Application {
  schema = "app";
  table = "rental";
  names: Record<Property, string> = { id: "id", org: "org", a: "a", b: "b" };
  sorts: Sort[] = ["A", "B"];
  extra: string[] = [];
  #fresh = 0;

  static async start() {
    await sql.unsafe(`
      do $$ begin execute coalesce((select 'drop schema ' || string_agg(nspname, ', ') || ' cascade' from pg_namespace where nspname ~ '^app'), ''); end $$;
      create schema app;
      create table app.rental (note text, id int primary key, org int not null, a int, b int not null);
      ${["org, id", "org, a, b, id", "org, a, id", "org, b, id", "org, (a + b), id"].map((columns) => `create index on app.rental (${columns})`).join(";")}`);
    const application = new Application();
    await application.insert(1, 200);
    await application.setUp();
    return application;
  }

  get from() {
    return `${this.schema}.${this.table}`;
  }

  connection(marks = true) {
    const { id, org, a, b } = this.names;
    const table = pgSchema(this.schema).table(this.table, {
      id: bigint(id, { mode: "number" }).primaryKey(),
      org: integer(org).notNull(),
      a: integer(a),
      b: integer(b),
    });
    const all = {
      A: "a",
      B: "b",
      AB: ["a", "b"],
      SUM: { expression: drizzleSql`${table.a} + ${table.b}`, type: "integer" },
    } as const;
    const sorts = Object.fromEntries(this.sorts.map((name) => [name, all[name]]));
    return defineConnection({
      name: "Rental",
      table,
      key: ["id"],
      parent: ["org"],
      sorts,
      marks: marks && { of: "parent" },
    });
  }

  newName(kind: string) {
    return `${kind}_${++this.#fresh}`;
  }

  setUp() {
    return sql.unsafe(closeSetupSql(db, this.connection()));
  }

  alter(change: string) {
    return sql.unsafe(`alter table ${this.from} ${change}`);
  }

  async rename(property: Property, name = this.newName("column")) {
    await this.alter(`rename ${this.names[property]} to ${name}`);
    this.names[property] = name;
  }

  async renameTable() {
    const name = this.newName("table");
    await this.alter(`rename to ${name}`);
    this.table = name;
  }

  async renameSchema() {
    const name = this.newName("app");
    await sql.unsafe(`alter schema ${this.schema} rename to ${name}`);
    this.schema = name;
  }

  /** The two columns change names, and the program is not told. */
  swap() {
    const { a, b } = this.names;
    return sql.unsafe(
      [
        [a, "swapped"],
        [b, a],
        ["swapped", b],
      ]
        .map(([from, to]) => `alter table ${this.from} rename ${from} to ${to}`)
        .join(";"),
    );
  }

  insert(from: number, to: number) {
    const { id, org, a, b } = this.names;
    return sql.unsafe(`
      insert into ${this.from} (${id}, ${org}, ${a}, ${b}) select n, n % 2, n * 7 % 31, n * 5 % 17 from generate_series(${from}::bigint, ${to}) n
      on conflict (${id}) do update set ${b} = excluded.${b} + 1`);
  }

  /** Few rows at a time, so that some of the writes fold. */
  async write(from = 1) {
    for (let id = from; id < from + 24; id += 3) await this.insert(id, id + 2);
    await sql.unsafe(
      `update ${this.from} set ${this.names.a} = 3, ${this.names.org} = 1 where ${this.names.id} = ${from + 30}`,
    );
    await sql.unsafe(`delete from ${this.from} where ${this.names.id} = ${from + 31}`);
  }

  /** As a data-only restore into empty tables does: each table is loaded by itself, the marks' own too. */
  async restore(order: "asc" | "desc", triggers: "origin" | "replica") {
    const found = await sql
      .unsafe(`select tablename from pg_tables where schemaname = '${this.schema}' order by 1 ${order}`)
      .values();
    const each = (statement: (name: string, index: number) => string) =>
      found.map(([name], index) => statement(`${this.schema}.${name}`, index)).join(";");
    await sql.unsafe(`
      ${each((name, index) => `create temporary table dump_${index} on commit drop as table ${name}`)};
      ${each((name) => `truncate ${name}`)};
      set local session_replication_role = ${triggers};
      ${each((name, index) => `insert into ${name} table dump_${index}`)}`);
  }

  async expectAnswersOfScan(page = 7) {
    const answersOf = (connection: ReturnType<Application["connection"]>) =>
      Promise.all(
        [undefined, ...this.sorts].map(async (field) => {
          const list = connection.resolve(
            { db },
            { first: 7, page, orderBy: field && [{ field }] },
            { parent: { org: 1 } },
          );
          return [await list.totalCount(), await list.nodes()];
        }),
      );

    expect(await answersOf(this.connection())).toEqual(await answersOf(this.connection(false)));
    expect(await this.states()).not.toContain("wrong");
  }

  states() {
    return statesOf(db, this.connection());
  }
}

it.each<[string, (app: Application) => Promise<unknown>]>([
  ["a sorted column", (app) => app.rename("a")],
  ["the key", (app) => app.rename("id")],
  ["the parent's column", (app) => app.rename("org")],
  ["the table", (app) => app.renameTable()],
  ["the schema", (app) => app.renameSchema()],
])("follows a rename of %s, and the marks stay in use", async (_, rename) => {
  const app = await Application.start();
  await rename(app);
  await app.write(300);
  await app.insert(400, 600);

  await app.expectAnswersOfScan();
  expect(await app.states()).toEqual(["active"]);
});

it("does not take one column's marks for another that has been given its name", async () => {
  const app = await Application.start();
  await app.swap();
  await app.write();

  await app.expectAnswersOfScan();
  expect(await app.states()).toEqual(["active", "missing"]);

  await app.setUp();

  expect(await app.states()).toEqual(["active"]);
});

it("refuses to widen the key, which works between removalSql and setupSql", async () => {
  const app = await Application.start();
  await expect(app.alter("alter id type bigint")).rejects.toThrow(/cannot alter type of a column used/);

  await sql.unsafe(
    `${app.connection().removalSql(db)} alter table app.rental alter id type bigint; ${closeSetupSql(db, app.connection())}`,
  );
  await app.write(2 ** 31 - 10);

  await app.expectAnswersOfScan();
  expect(await app.states()).toEqual(["active"]);
});

it.each([
  ["a marked column", () => "alter table app.rental drop b"],
  ["one of the marks' tables", (tables: string[]) => `drop table app.${tables[0]}`],
])("refuses to drop %s, and with CASCADE lets writes go on", async (_, statement) => {
  const app = await Application.start();
  const drop = statement(
    (await sql`select tablename from pg_tables where tablename ~ '_log$'`.values()).flat(),
  );
  await expect(sql.unsafe(drop)).rejects.toThrow(/other objects depend on it/);

  await sql.unsafe(`${drop} cascade; alter table app.rental add if not exists b int`);
  await app.write();

  await app.expectAnswersOfScan();
  expect(await app.states()).toEqual(["missing"]);
});

it("leaves nothing after the table is dropped and removalSql is run", async () => {
  const app = await Application.start();
  await sql.unsafe(`drop table app.rental cascade; ${app.connection().removalSql(db)}`);

  await expect(sql`drop schema app`).resolves.toHaveLength(0);
});

const step = fc.oneof<fc.MaybeWeightedArbitrary<(app: Application) => PromiseLike<unknown>>[]>(
  {
    weight: 4,
    arbitrary: fc.integer({ min: 1, max: 400 }).map((from) => (app: Application) => app.write(from)),
  },
  {
    weight: 2,
    arbitrary: fc
      .integer({ min: 1, max: 400 })
      .map((from) => (app: Application) => app.insert(from, from + 170)),
  },
  fc.constantFrom<Property>("id", "org", "a", "b").map((property) => (app) => app.rename(property)),
  fc.constantFrom(
    (app: Application) => app.renameTable(),
    (app: Application) => app.renameSchema(),
    (app: Application) => app.swap(),
  ),
  fc.constantFrom("int", "int default 1", "float default random()").map((type) => (app) => {
    app.extra.push(app.newName("extra"));
    return app.alter(`add ${app.extra.at(-1)} ${type}`);
  }),
  fc.constant((app) => app.alter(`drop if exists ${app.extra.shift() ?? "note"}`)),
  fc
    .tuple(fc.shuffledSubarray<Sort>(["A", "B", "AB", "SUM"]), fc.boolean())
    .map(([sorts, migrated]) => async (app) => {
      app.sorts = sorts;
      if (migrated) await app.setUp();
    }),
  fc.constant((app) => sql.unsafe(`truncate ${app.from}`)),
  fc.tuple(fc.constantFrom("asc", "desc"), fc.constantFrom("origin", "replica")).map(
    ([order, triggers]) =>
      (app) =>
        app.restore(order, triggers),
  ),
);

it("fails no write, and answers as a scan does, through any mix of writes, migrations, truncation and restores", async () => {
  await forAll(
    fc.array(fc.tuple(step, fc.integer({ min: 2, max: 20 })), { minLength: 12, maxLength: 12 }),
    8,
    async (steps) => {
      const app = await Application.start();
      await sql`create index on app.rental (org, b, a, id)`;
      for (const [run, page] of steps) {
        await run(app);
        await app.expectAnswersOfScan(page);
      }
      await app.setUp();
      expect(await app.states()).toEqual(["active"]);
    },
  );
});
