import { rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { describe, expect, it } from "@jest/globals";
import postgres from "postgres";
import { npmCopy } from "../../src/db/builds/npm-copy.js";
import { aStore } from "../db/store.js";
import { loadReleasedDump } from "../release/recorded.js";
import { eventually, runCli, startCli } from "../support/cli.js";
import { newestBuild } from "./services.js";

const REBUILDING = "Rebuilding the store's text indexes";
/** The npm copy's ICU 60 does not know the first five, and sorts them last. */
const STARTS = ["🥹", "🫠", "🪿", "🧾", "⹓", "😀", "a", "Z", "#", "é"];
const [released, newest] = [(await npmCopy())[0]!, await newestBuild()];

/** A stopped store on the build of release 60b41fd, with its tables or with today's. */
async function aStoreOfEmoji({ migrated }: { migrated: boolean }) {
  const store = await aStore();
  const { url, sql, close } = await store.connect(released);
  await loadReleasedDump(url);
  if (migrated) await runCli(["migrate"], store.settings);
  await sql`
    with keys as (select start || n as key from unnest(string_to_array(${STARTS.join()}, ',')) start, generate_series(1, 300) n),
    people as (insert into customers (handle, name, country) select key, key, key from keys),
    goods as (insert into products (sku, name, category) select key, key, key from keys)
    insert into orders (number, customer_id) select key, 1 from keys`;
  await close();
  return { ...store, onNewest: { ...store.settings, PAGEBOUND_POSTGRES_BIN: newest } };
}

async function expectSound(store: Awaited<ReturnType<typeof aStoreOfEmoji>>) {
  const { sql } = await store.connect(newest);
  await sql`create extension amcheck`;
  const checked = await sql`
    select bt_index_parent_check(oid, heapallindexed => true) from pg_class
    where relnamespace = 'public'::regnamespace and relam = (select oid from pg_am where amname = 'btree')`;
  await sql.unsafe("set enable_seqscan = off; set enable_hashjoin = off; set enable_mergejoin = off");
  const missed = await sql`
    select number from orders every where not exists (select from orders where number = every.number offset 0)
    union all select handle from customers every where not exists (select from customers where handle = every.handle offset 0)
    union all select sku from products every where not exists (select from products where sku = every.sku offset 0)`;

  expect([checked.length > 30, [...missed]]).toEqual([true, []]);
  await expect(sql`insert into orders (number) values ('🫠150')`).rejects.toMatchObject({ code: "23505" });
  expect(await runCli(["check"], store.onNewest)).toMatchObject({ code: 0, stderr: "" });
}

describe("a store of the npm copy, under conda-forge's build", () => {
  it("has its marks put in the new order too", async () => {
    const store = await aStoreOfEmoji({ migrated: true });

    expect((await runCli(["migrate"], store.onNewest)).stderr).toContain(REBUILDING);
    await expectSound(store);
  });

  it.each([
    ["the command", false],
    ["the command and PostgreSQL", true],
  ])("is sound after a kill of %s during its first opening", async (_, both) => {
    const store = await aStoreOfEmoji({ migrated: false });
    // An index whose rebuilding waits for us holds the first opening half-way.
    const { sql, close } = await store.connect(released);
    await sql.unsafe(`
      create table hold (name text); insert into hold values ('');
      create function held(name text) returns text language plpgsql immutable as $$ begin
        while (pg_stat_file('hold', true)).size is not null loop perform pg_sleep(0.05); end loop;
        return name;
      end $$;
      create index on hold (held(name))`);
    await close();
    const hold = path.join(store.folder, "postgres/hold");
    await writeFile(hold, "");
    const first = startCli(["migrate"], store.onNewest);
    await eventually(() => first.output.stderr.includes(REBUILDING));
    const onlooker = postgres(await store.url(), { max: 1, onnotice: false });
    await eventually(
      async () => (await onlooker`select from pg_stat_activity where wait_event = 'PgSleep'`).length,
    );
    await onlooker.end();
    await first.stop("SIGKILL");
    if (both) process.kill(await store.postmaster(), "SIGKILL");
    await rm(hold);

    expect(await runCli(["migrate"], store.onNewest)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining(REBUILDING),
    });
    await expectSound(store);
  });
});
