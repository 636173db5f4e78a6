import { open } from "node:fs/promises";
import path from "node:path";
import { expect, it } from "@jest/globals";
import { tryLock } from "fs-native-extensions";
import postgres from "postgres";
import { openEmbeddedStore } from "../../src/db/embedded/store.js";
import { aFolder } from "../support/cli.js";
import { atEnd } from "../support/database.js";
import { openWatchingLocks } from "./locks.js";
import { RELEASE_0_2, releasesSince } from "./recorded.js";

const folder = path.join(await aFolder(), "store");
const { store, locks } = await openWatchingLocks(openEmbeddedStore, folder);
atEnd(store.close);

it.each(releasesSince(RELEASE_0_2))("holds the locks that release $version looks for", async (release) => {
  const { starting, running } = await release.json("locks.json");

  expect(locks).toEqual({
    starting: expect.arrayContaining(starting),
    running: expect.arrayContaining(running),
  });
});

it("leaves PostgreSQL running for a command of release 0.2.0 that is using it", async () => {
  const user = await open(path.join(folder, "user.1.0123abcd"), "a");
  atEnd(() => user.close());
  await user.writeFile("locked\n");
  tryLock(user.fd);

  await store.close();

  const sql = postgres(store.url);
  expect([...(await sql`select 1 as up`.finally(sql.end))]).toEqual([{ up: 1 }]);
});
