import { expect, it } from "@jest/globals";
import { sql as raw } from "drizzle-orm";
import { drizzle as onNodePostgres } from "drizzle-orm/node-postgres";
import { integer, pgTable, withReplicas } from "drizzle-orm/pg-core";
import { drizzle } from "drizzle-orm/postgres-js";
import pg from "pg";
import { defineConnection } from "../../src/connection/api/public.js";
import { aDatabase, atEnd } from "../support/database.js";
import { collect, places } from "./reading.js";

const table = pgTable("notes", { place: integer().primaryKey(), ownerId: integer() });
const notes = defineConnection({ name: "Note", table, key: ["place"] });

async function aStore(place: number) {
  const database = await aDatabase({ migrated: false });
  await database.sql.unsafe(`create table notes as select ${place} as place, 1 as "ownerId", 2 as owner_id`);
  return database;
}
const [first, second] = [await aStore(1), await aStore(2)];

it("names columns by each database's own casing", async () => {
  const owners = [undefined, "snake_case" as const].map(
    async (casing) => (await notes.find({ db: drizzle(first.sql, { casing }) }, { place: 1 }))?.ownerId,
  );

  expect(await Promise.all(owners)).toEqual([1, 2]);
});

it("reads from a replica under withReplicas, from one for a whole request, and from the primary in a transaction", async () => {
  let turn = 0;
  const db = withReplicas(first.db, [second.db, first.db], (replicas) => replicas[turn++ % 2]!);
  const context = { db };

  expect([await places(notes.resolve(context)), await places(notes.resolve(context, { last: 1 }))]).toEqual([
    [2],
    [2],
  ]);
  expect(await places(notes.resolve({ db }))).toEqual([1]);
  expect(await collect(notes.iterate({ db }, { strategy: "scroll" }))).toMatchObject([{ place: 2 }]);
  expect(await db.transaction((tx) => places(notes.resolve({ db: tx })))).toEqual([1]);
});

it("reads from the database that the context has now", async () => {
  const context = { db: first.db as Pick<typeof first.db, "execute" | "_"> };
  const read = async () => [
    await notes.find(context, { place: 1 }),
    await notes.resolve(context).totalCount(),
  ];
  await first.sql`alter table notes enable row level security`;

  expect(await read()).toEqual([{ place: 1, ownerId: 1 }, 1]);
  await first.db.transaction(async (tx) => {
    await tx.execute(raw`set local role pg_read_all_data`);
    context.db = tx;
    expect(await read()).toEqual([null, 0]);
  });
});

it.each([
  [
    "a reserved connection of postgres.js",
    async () => {
      const reserved = await second.sql.reserve();
      atEnd(() => reserved.release());
      return drizzle(Object.assign(reserved, { options: second.sql.options }));
    },
  ],
  [
    "a single client of node-postgres",
    async () => {
      const client = new pg.Client(second.url);
      await client.connect();
      atEnd(() => client.end());
      return onNodePostgres(client);
    },
  ],
])("scrolls on %s, on which the loop can write meanwhile", async (_, open) => {
  const db = await open();
  await second.sql`delete from notes`;
  await second.sql`insert into notes (place) values (1), (2)`;
  for await (const { place } of notes.iterate({ db }, { strategy: "scroll", pageSize: 1 }))
    await db.execute(`insert into notes (place) values (${place + 10})`);

  expect(await places(notes.resolve({ db: second.db }))).toEqual([1, 2, 11, 12]);
});
