import { once } from "node:events";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { describe, expect, it } from "@jest/globals";
import { sql } from "drizzle-orm";
import { connect, type Database } from "../../src/db/connect.js";
import { databaseFailure } from "../../src/db/failure.js";
import { exportLines, type ExportOptions } from "../../src/export/export-lines.js";
import { eventually, startCli } from "../support/cli.js";
import { atEnd } from "../support/database.js";
import { aRelayTo } from "../support/relay.js";
import { anOrderOf, aShop } from "../import/shop.js";

const shop = await aShop(anOrderOf(20_000));

/** An export that has begun, and whose reader has stopped to wait. */
async function aPausedExport(db: Database, options: Partial<ExportOptions> = {}) {
  const stream = (await exportLines(db, { format: "csv", ...options }))!;
  await once(stream, "readable");
  return stream;
}

const failureOf = (stream: Readable) => text(stream).catch(databaseFailure);
const exportingSession = () =>
  eventually(async () => (await shop.sessions("state = 'idle in transaction'"))[0]);

/** A pool whose path to the database can be made to drop everything without a word. */
async function aPoolBehindARelay() {
  const relay = await aRelayTo(shop);
  const db = await connect(relay.url, { size: 1 });
  atEnd(() => db.$client.end({ timeout: 0 }));
  return { db, relay };
}

describe("an export's reader", () => {
  it("holds the export back by not reading", async () => {
    const stream = await aPausedExport(shop.db);
    const whole = await shop.export();

    expect(stream.readableLength).toBeLessThan(whole.length / 4);
    expect(await text(stream)).toBe(whole);
  });

  it("frees the connection by leaving before the first read", async () => {
    const stream = (await exportLines(shop.db, { format: "csv" }))!;
    await once(stream.destroy(), "close");

    expect(shop.sql.stats.leased).toBe(0);
    expect(await shop.sessions("xact_start is not null")).toEqual([]);
  });

  it("stops a running statement by leaving", async () => {
    const scope = sql`pg_sleep(1000) is not null`;
    const stream = (await exportLines(shop.db, { format: "csv", scope, timeoutMs: 1_000_000 }))!.resume();
    await eventually(async () => (await shop.sessions("wait_event = 'PgSleep'")).length);
    await once(stream.destroy(), "close");

    expect(shop.sql.stats.leased).toBe(0);
    await shop.noTransactionOpen();
  });
});

describe("an export that fails", () => {
  it("rejects when it cannot start", async () => {
    await expect(exportLines(shop.db, { format: "csv", scope: sql`no_such_column` })).rejects.toMatchObject({
      code: "42703",
    });
    expect(shop.sql.stats.leased).toBe(0);
  });

  it("errors when its backend ends, and the pool still works", async () => {
    const stream = await aPausedExport(shop.db);
    stream.on("error", () => {});
    await shop.sql`select pg_terminate_backend(${await exportingSession()}, 10000)`;

    expect(await failureOf(stream)).toMatchObject({ code: "UNAVAILABLE" });
    expect((await shop.export()).match(/\n/g)).toHaveLength(20_001);
  });

  it("errors when the database goes silent, and the pool recovers", async () => {
    const { db, relay } = await aPoolBehindARelay();
    const stream = await aPausedExport(db, { timeoutMs: 2000 });
    relay.silent = true;

    expect(await failureOf(stream)).toMatchObject({ code: "UNAVAILABLE" });
    relay.silent = false;
    expect(await text(await aPausedExport(db))).toBe(await shop.export());
    // The database never heard that the first export's client left.
    relay.close();
    await shop.noTransactionOpen();
  });

  it("exits non-zero, with output that import refuses", async () => {
    const cli = startCli(["export"], shop.settings);
    await once(cli.child.stdout, "data");
    cli.child.stdout.pause();
    await shop.sql`select pg_terminate_backend(${await exportingSession()}, 10000)`;
    cli.child.stdout.resume();
    const { code, stdout, stderr } = await cli.ended;

    expect([code, stderr]).toEqual([1, "The connection to the database was lost. Try again shortly.\n"]);
    expect(await shop.refusal(stdout, { skipExisting: true })).toEqual([
      expect.stringContaining("26 cells where the header has 27"),
    ]);
  });
});
