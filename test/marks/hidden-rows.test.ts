import { randomBytes } from "node:crypto";
import { expect, it } from "@jest/globals";
import { eq, inArray, isNull, sql } from "drizzle-orm";
import { integer, pgTable } from "drizzle-orm/pg-core";
import { defineConnection } from "../../src/engine/index.js";
import type { Queryable } from "../../src/engine/definition/definition.js";
import { atEnd } from "../support/database.js";
import { forAll } from "../support/property.js";
import { question } from "./arbitraries.js";
import {
  answers,
  expectExact,
  items,
  marked,
  MARKS,
  NAME,
  NO_FOLDS,
  plainDefinition,
  scanned,
  someShelves,
  type Question,
} from "./shelves.js";

const POLICY =
  "alter table items enable row level security; create policy even on items using (slot % 2 = 0)";

/** Shelves on which `role` has only what `grants` gives it. */
async function shelvesWithRole(grants: (role: string) => string) {
  const shelves = await someShelves();
  const role = `role_${randomBytes(6).toString("hex")}`;
  await shelves.run(`create role ${role}; ${grants(role)}`);
  await shelves.run(`${NO_FOLDS}; delete from items where slot = 77`);
  atEnd(() => shelves.run(`drop owned by ${role} cascade; drop role ${role}`));
  const asRole = <T>(work: (tx: Queryable) => Promise<T>) =>
    shelves.db.transaction(async (tx) => (await tx.execute(`set local role ${role}`), work(tx)));
  return { ...shelves, asRole };
}

/** The answers of a table that has only the rows where `visible` holds. */
async function answersAmong(visible: string) {
  const { db, run } = await someShelves({ withMarks: false });
  await run(`delete from items where (${visible}) is not true`);
  return (asked: Question) => answers(scanned, db, asked);
}

it.each([
  ["a scope", "colour = 'cyan'", { scope: () => eq(items.colour, "cyan") }],
  [
    "a scope that fixes no group",
    "colour = 'cyan' or slot = 7",
    { scope: () => sql`colour = 'cyan' and true or slot = 7` },
  ],
  ["a scope on the parent's column", "shelf in (2, 3)", { scope: () => inArray(items.shelf, [2, 3]) }],
  ["a scope that marks were made for", "hidden is null", { scope: () => isNull(items.hidden) }],
  [
    "a parent's scope",
    "shelf = 2",
    { parentScope: (_: unknown, { shelf }: { shelf: unknown }) => sql`${shelf} = 2` },
  ],
])("answers under %s as if there were no other rows", async (_, visible, scope) => {
  const [{ db }, expected] = [await someShelves(), await answersAmong(visible)];
  const connection = defineConnection({ ...plainDefinition, ...scope, marks: MARKS });

  await forAll(question, 30, async (asked) => {
    expect(await answers(connection, db, asked)).toEqual(await expected(asked));
  });
});

it.each([
  ["a reader", (role: string) => `grant select on all tables in schema public to ${role}; ${POLICY}`],
  [
    "the owner of the marks",
    (role: string) => `
      grant create on schema public to ${role}; alter table items owner to ${role}; ${POLICY};
      alter table items force row level security;
      do $$ declare kept regclass; begin
        for kept in select oid from pg_class where relname ~ '^pagebound_' and relkind in ('r', 'v') loop
          execute format('alter table %s owner to ${role}', kept);
        end loop;
      end $$`,
  ],
])("answers %s under row-level security as if there were no other rows", async (_, grants) => {
  const [{ db, asRole }, expected] = [await shelvesWithRole(grants), await answersAmong("slot % 2 = 0")];

  await forAll(question, 30, async (asked) => {
    await answers(marked, db, asked);

    expect(await asRole((tx) => answers(marked, tx, asked))).toEqual(await expected(asked));
  });
});

it.each([
  ["may read the whole table", (role: string) => `grant select on items to ${role}`, true],
  ["has no grant", () => "", false],
  ["may read some columns", (role: string) => `grant select (shelf, slot) on items to ${role}`, false],
  [
    "is under a policy",
    (role: string) => `grant all on all tables in schema public to ${role}; ${POLICY}`,
    false,
  ],
])("shows marks, or none, to a role that %s", async (_, grants, shown) => {
  const { asRole } = await shelvesWithRole(grants);
  const views = ["heads", "spans", "log"].map((name) => `exists (table ${NAME}_${name}_shown)`);
  const [seen] = (await asRole(async (tx) =>
    tx.execute(sql.raw(`select array[${views}] as views`)),
  )) as unknown[];

  expect(seen).toEqual({ views: views.map(() => shown) });
});

it("shows nothing of the marks' own tables, nor of the rows, to a role with a grant on everything", async () => {
  const { asRole } = await shelvesWithRole(
    (role) => `grant all on all tables in schema public to ${role}; ${POLICY}`,
  );
  const seen = `select exists (table ${NAME}_spans) as spans, exists (table ${NAME}_log) as log,
    exists (select from ${NAME}_unread(row(gen_random_uuid(), '{(,)}', null, null), 9)) as unread,
    (select count(*) from pagebound_item_v3_rows) = (select count(*) from items) as "sameRows"`;

  expect([...((await asRole(async (tx) => tx.execute(sql.raw(seen)))) as unknown[])]).toEqual([
    { spans: false, log: false, unread: false, sameRows: true },
  ]);
});

it("lets anyone call only what reads and writes need, and a second owner set up marks of its own", async () => {
  const callable = sql`select proname from pg_proc where proname ~ '^pagebound_' and has_function_privilege(oid, 'execute') order by 1`;
  const reader = await shelvesWithRole(() => "");

  expect([...((await reader.asRole(async (tx) => tx.execute(callable))) as unknown[])]).toEqual(
    ["definition", "queue", "status", "table", "unread"].map((name) => ({ proname: `${NAME}_${name}` })),
  );

  const notes = defineConnection({
    name: "Note",
    table: pgTable("notes", { id: integer().primaryKey() }),
    key: ["id"],
    marks: true,
  });
  const owner = await shelvesWithRole((role) => `grant create on schema public to ${role}`);
  await owner.asRole(async (tx) =>
    tx.execute(sql.raw(`create table notes (id int primary key); ${notes.setupSql(tx)}`)),
  );

  expect(await notes.checkMarks(owner.db)).toEqual([{ sort: null, per: [], state: "active" }]);
});

it("keeps marks for a writer who has no grant on them, and sees few of the rows", async () => {
  const { db, asRole } = await shelvesWithRole((role) => `grant all on items to ${role}; ${POLICY}`);
  await asRole(async (tx) => tx.execute(sql`update items set price = 1 where slot > 100`));

  await expectExact(db);
});
