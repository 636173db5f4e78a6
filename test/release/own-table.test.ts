import { describe, expect, it } from "@jest/globals";
import { defineConnection } from "../../src/engine/index.js";
import { aDatabase } from "../support/database.js";
import { RELEASE_0_2, releasesSince } from "./recorded.js";
import { addTickets, createTickets, defineTickets, VIEWS } from "./tickets.js";

const tickets = defineTickets(defineConnection);
const { db, sql } = await aDatabase({ migrated: false });
const PAGE_SIZE = 5;

const scanned = async (scan: string) => (await sql.unsafe(scan).values()).flat();
const idsOf = async (result: ReturnType<typeof tickets.resolve>) =>
  (await result.nodes()).map(({ id }) => id);

/** Compares the count of every view, and the page in its middle, with what plain SQL gives. */
async function expectAnswersOfScan() {
  for (const { args, options, scan } of VIEWS) {
    const ids = await scanned(scan);
    const page = Math.ceil(ids.length / PAGE_SIZE / 2);
    const result = tickets.resolve({ db }, { ...args, first: PAGE_SIZE, page }, options);

    expect([scan, await result.totalCount(), await idsOf(result)]).toEqual([
      scan,
      ids.length,
      ids.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE),
    ]);
  }
}

const ourNames = () =>
  scanned(`
    select relname from pg_class where relname ~ '^pagebound_'
    union all select proname from pg_proc where proname ~ '^pagebound_'
    union all select tgname from pg_trigger where tgrelid = 'tickets'::regclass`);

const changeFewRows = (remainder: number) => `
  update tickets set title = 'moved', due = null, team = 3 - team where id % 100 = ${remainder};
  delete from tickets where id % 100 = ${remainder + 1}`;

describe.each(releasesSince(RELEASE_0_2))("a user's table with the marks of release $version", (release) => {
  async function aMarkedTable() {
    await sql.unsafe("drop schema public cascade; create schema public");
    await createTickets(sql);
    await sql.unsafe(await release.text("tickets-setup.sql"));
  }

  it("goes on from the release's cursors", async () => {
    await aMarkedTable();
    const cursors: string[] = await release.json("tickets-cursors.json");

    for (const [index, { args, options, scan }] of VIEWS.entries()) {
      const result = tickets.resolve({ db }, { ...args, first: PAGE_SIZE, after: cursors[index] }, options);

      expect([scan, await idsOf(result)]).toEqual([
        scan,
        (await scanned(scan)).slice(PAGE_SIZE, 2 * PAGE_SIZE),
      ]);
    }
  });

  it("counts and jumps as a scan does, after small writes, large ones and a TRUNCATE", async () => {
    await aMarkedTable();
    await expectAnswersOfScan();

    for (const write of [
      changeFewRows(7),
      addTickets(4001, 5100),
      `truncate tickets; ${addTickets(1, 3000)}`,
    ]) {
      await sql.unsafe(write);
      await expectAnswersOfScan();
    }
  });

  it("takes today's setupSql in their place", async () => {
    await aMarkedTable();
    await sql.unsafe(changeFewRows(7));

    await sql.unsafe(tickets.setupSql(db));
    await sql.unsafe(changeFewRows(20));

    await expectAnswersOfScan();
    expect(new Set((await tickets.checkMarks(db)).map(({ state }) => state))).toEqual(new Set(["active"]));
    expect((await ourNames()).filter((name) => !name.startsWith("pagebound_ticket_v3_"))).toEqual([]);
  });

  it("is left with nothing of them by today's removalSql", async () => {
    await aMarkedTable();

    await sql.unsafe(tickets.removalSql(db));

    expect(await ourNames()).toEqual([]);
    await expectAnswersOfScan();
  });
});
