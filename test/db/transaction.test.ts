import { beforeEach, expect, it } from "@jest/globals";
import { connect } from "../../src/db/connect.js";
import { Transaction } from "../../src/db/transaction.js";
import { aDatabase, atEnd } from "../support/database.js";
import { aRelayTo } from "../support/relay.js";

const { url, sql } = await aDatabase();
await sql`create table notes (n int primary key)`;
const db = await connect(url, { size: 1 });
atEnd(() => db.$client.end());

function note(tx: Transaction, n: number) {
  const { query, sent } = tx.add("insert into notes values ($1::text::int)", [`${n}`] as never[], {
    prepare: true,
  });
  const rows = sent.then(() => query);
  rows.catch(() => {});
  return rows;
}
const stored = async () => (await sql`select n from notes order by n`).map(({ n }) => n);
beforeEach(() => sql`truncate notes`);

it("stores a statement that was sent and not awaited", async () => {
  await Transaction.run(db, async (tx) => void note(tx, 1));

  expect(await stored()).toEqual([1]);
});

it.each<[string, (tx: Transaction) => Promise<unknown>]>([
  ["awaited", (tx) => note(tx, 1)],
  ["not awaited", async (tx) => void note(tx, 1)],
  ["caught", (tx) => note(tx, 1).catch(() => {})],
  ["followed by another", (tx) => note(tx, 1).catch(() => note(tx, 2))],
])("stores nothing, and throws the cause, after a failed statement that is %s", async (_, fail) => {
  const run = Transaction.run(db, (tx) => note(tx, 1).then(() => fail(tx)));

  await expect(run).rejects.toMatchObject({ code: "23505" });
  expect(await stored()).toEqual([]);
});

// BEGIN, three inserts and COMMIT. An insert that is not prepared takes two round trips of its own.
it.each([
  ["", "once it is prepared", [3, 1]],
  ["prepare=false", "never, where nothing is prepared", [6, 6]],
  ["pgbouncer=true&prepare=true", "never, where sessions are shared", [6, 5]],
])("with '%s', sends a statement behind others %s", async (parameters, _, expected) => {
  const relay = await aRelayTo({ url: `${url}${url.includes("?") ? "&" : "?"}${parameters}` });
  const relayed = await connect(relay.url, { size: 1 });
  atEnd(() => relayed.$client.end());
  await relayed.$client`select`;
  async function roundTripsOf(numbers: number[]) {
    relay.roundTrips = 0;
    await Transaction.run(relayed, async (tx) => numbers.forEach((n) => void note(tx, n)));
    return relay.roundTrips;
  }

  expect([await roundTripsOf([1, 2, 3]), await roundTripsOf([4, 5, 6])]).toEqual(expected);
  expect(await stored()).toEqual([1, 2, 3, 4, 5, 6]);
});

it("undoes only what a failed savepoint wrote", async () => {
  await Transaction.run(db, async (tx) => {
    await tx.savepoint((outer) =>
      note(outer, 1).then(() =>
        expect(outer.savepoint((inner) => note(inner, 2).then(() => note(inner, 1)))).rejects.toMatchObject({
          code: "23505",
        }),
      ),
    );
    await note(tx, 3);
  });

  expect(await stored()).toEqual([1, 3]);
});

it("refuses a statement that comes after its end", async () => {
  const ended = await Transaction.run(db, async (tx) => tx);

  expect(() => note(ended, 1)).toThrow("The transaction has ended.");
});

it("gives its connection back when the work never ends", async () => {
  const impatient = { $client: db.$client, transactions: { ...db.transactions, idleMs: 1 } };
  const run = Transaction.run(impatient, (tx) => note(tx, 1).then(() => new Promise(() => {})));

  await expect(run).rejects.toMatchObject({ code: "25P04" });
  await Transaction.run(db, (tx) => note(tx, 2));
  expect(await stored()).toEqual([2]);
});
