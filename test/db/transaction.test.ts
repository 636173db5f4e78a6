import { beforeEach, expect, it } from "@jest/globals";
import { sql as statement } from "drizzle-orm";
import type { Database } from "../../src/db/connect.js";
import { connect } from "../../src/db/connect.js";
import { errorCode } from "../../src/db/failure.js";
import { guarded } from "../../src/db/guarded.js";
import { aDatabase, atEnd } from "../support/database.js";
import { aRelayTo } from "../support/relay.js";

const { url, sql } = await aDatabase();
await sql`create table notes (n int primary key)`;
const db = await connect(url, { size: 1 });
atEnd(() => db.$client.end());

type Tx = Parameters<Parameters<Database["transaction"]>[0]>[0];

function note(tx: Tx, n: number) {
  const rows = tx.execute(statement`insert into notes values (${String(n)})`).execute();
  rows.catch(() => {});
  return rows;
}
const failureOf = (run: Promise<unknown>) => run.then(() => "none", errorCode);
const stored = async () => (await sql`select n from notes order by n`).map(({ n }) => n);
beforeEach(() => sql`truncate notes`);

it("stores a statement that was sent and not awaited", async () => {
  await guarded(db).transaction(async (tx) => void note(tx, 1));

  expect(await stored()).toEqual([1]);
});

it.each<[string, (tx: Tx) => Promise<unknown>]>([
  ["awaited", (tx) => note(tx, 1)],
  ["not awaited", async (tx) => void note(tx, 1)],
  ["caught", (tx) => note(tx, 1).catch(() => {})],
  ["followed by another", (tx) => note(tx, 1).catch(() => note(tx, 2))],
])("stores nothing, and throws the cause, after a failed statement that is %s", async (_, fail) => {
  const run = guarded(db).transaction((tx) => note(tx, 1).then(() => fail(tx)));

  expect(await failureOf(run)).toBe("23505");
  expect(await stored()).toEqual([]);
});

it.each([
  ["", [1, 1]],
  ["prepare=false", [1, 1]],
  ["pgbouncer=true", [1, 1]],
  ["max_pipeline=1", [5, 5]],
])(
  "with '%s', BEGIN, three inserts and COMMIT take %j round trips, new and known",
  async (parameters, expected) => {
    const relay = await aRelayTo({ url: `${url}${url.includes("?") ? "&" : "?"}${parameters}` });
    const relayed = await connect(relay.url, { size: 1 });
    atEnd(() => relayed.$client.end());
    await relayed.$client`select`;
    async function roundTripsOf(numbers: number[]) {
      relay.roundTrips = 0;
      await guarded(relayed).transaction(async (tx) => numbers.forEach((n) => void note(tx, n)));
      return relay.roundTrips;
    }

    expect([await roundTripsOf([1, 2, 3]), await roundTripsOf([4, 5, 6])]).toEqual(expected);
    expect(await stored()).toEqual([1, 2, 3, 4, 5, 6]);
  },
);

it("undoes only what a failed savepoint wrote", async () => {
  await guarded(db).transaction(async (tx) => {
    await tx.transaction((outer) =>
      note(outer, 1).then(() =>
        expect(
          failureOf(outer.transaction((inner) => note(inner, 2).then(() => note(inner, 1)))),
        ).resolves.toBe("23505"),
      ),
    );
    await note(tx, 3);
  });

  expect(await stored()).toEqual([1, 3]);
});

it("refuses a statement that comes after its end", async () => {
  const ended = await guarded(db).transaction(async (tx) => tx);

  await expect(note(ended, 1)).rejects.toMatchObject({ cause: { message: "The transaction has ended." } });
});

it("gives its connection back when the work never ends", async () => {
  const impatient = Object.create(db, { transactionTimeoutMs: { value: 1 } });
  const run = guarded(impatient).transaction((tx) => note(tx, 1).then(() => new Promise(() => {})));

  expect(await failureOf(run)).toBe("25P04");
  await guarded(db).transaction((tx) => note(tx, 2));
  expect(await stored()).toEqual([2]);
});
