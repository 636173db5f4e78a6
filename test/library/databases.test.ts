import { expect, it } from "@jest/globals";
import { sql as raw } from "drizzle-orm";
import { drizzle as onNodePostgres } from "drizzle-orm/node-postgres";
import { integer, pgTable, withReplicas } from "drizzle-orm/pg-core";
import { drizzle } from "drizzle-orm/postgres-js";
import pg from "pg";
import { defineConnection } from "../../src/engine/index.js";
import { atEnd } from "../support/database.js";
import { aLoggedDatabase, ON_DRIZZLE_1, pgTable as snakeCaseTable } from "./drivers.js";
import { collect, places } from "./reading.js";

const columns = () => ({ place: integer().primaryKey(), ownerId: integer() });
const table = pgTable("notes", columns());
const notes = defineConnection({ name: "Note", table, key: ["place"] });

const aStore = (place: number) =>
  aLoggedDatabase(`create table notes as select ${place} as place, 1 as "ownerId", 2 as owner_id`);
const [first, second] = [await aStore(1), await aStore(2)];

it("names columns by each database's own casing, or in Drizzle 1.0 by each table's", async () => {
  const inSnakeCase = ON_DRIZZLE_1
    ? defineConnection({ name: "Note", table: snakeCaseTable("notes", columns()), key: ["place"] })
    : notes;
  const found = [
    await notes.find({ db: first.db }, { place: 1 }),
    await inSnakeCase.find({ db: drizzle({ client: first.client, casing: "snake_case" }) }, { place: 1 }),
  ];

  expect(found.map((note) => note?.ownerId)).toEqual([1, 2]);
});

it("reads where a select would under withReplicas, in one place for a whole request, and from the primary in a transaction", async () => {
  let turn = 0;
  const replicated = withReplicas(first.db, [second.db, first.db], (replicas) => replicas[turn++ % 2]!);
  // From its fifth release candidate on, Drizzle 1.0 reads from a replica only when asked for one.
  const aContext = () => ({ db: (replicated as { $replica?: typeof first.db }).$replica ?? replicated });
  const context = aContext();

  expect([await places(notes.resolve(context)), await places(notes.resolve(context, { last: 1 }))]).toEqual([
    [2],
    [2],
  ]);
  expect(await places(notes.resolve(aContext()))).toEqual([1]);
  expect(await collect(notes.iterate(aContext(), { strategy: "scroll" }))).toMatchObject([{ place: 2 }]);
  expect(await replicated.transaction((tx) => places(notes.resolve({ db: tx })))).toEqual([1]);
  expect(await places(notes.resolve({ db: replicated }))).toEqual([1]);
});

it("reads from the database that the context has now", async () => {
  const context = { db: first.db as Pick<typeof first.db, "execute" | "_"> };
  const read = async () => [
    await notes.find(context, { place: 1 }),
    await notes.resolve(context).totalCount(),
  ];
  await first.client`alter table notes enable row level security`;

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
      const reserved = await second.client.reserve();
      atEnd(() => reserved.release());
      return drizzle({ client: Object.assign(reserved, { options: second.client.options }) });
    },
  ],
  [
    "a single client of node-postgres",
    async () => {
      const client = new pg.Client(second.url);
      await client.connect();
      atEnd(() => client.end());
      return onNodePostgres({ client });
    },
  ],
])("scrolls on %s, on which the loop can write meanwhile", async (_, open) => {
  const db = await open();
  await second.client`delete from notes`;
  await second.client`insert into notes (place) values (1), (2)`;
  for await (const { place } of notes.iterate({ db }, { strategy: "scroll", pageSize: 1 }))
    await db.execute(`insert into notes (place) values (${place + 10})`);

  expect(await places(notes.resolve({ db: second.db }))).toEqual([1, 2, 11, 12]);
});
