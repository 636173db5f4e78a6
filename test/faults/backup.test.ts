import { execFile } from "node:child_process";
import { copyFile, mkdir, symlink } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import { describe, expect, it } from "@jest/globals";
import { connect } from "../../src/db/connect.js";
import { seed } from "../../src/db/demo/seed.js";
import { openEmbeddedStore } from "../../src/db/embedded/store.js";
import { migrate } from "../../src/db/migrate.js";
import { digestsOf } from "../db/digests.js";
import { aStore } from "../db/store.js";
import { CreateCustomerDocument, CreateProductDocument, LinesDocument } from "../generated/operations.js";
import { aFolder, type Settings } from "../support/cli.js";
import { aClient } from "../support/client.js";
import { codeBlocksOf } from "../support/docs.js";
import { aPostgres, POSTGRES_BIN } from "./services.js";
import { aServer, damageTo, NO_DAMAGE, placeOrder } from "./traffic.js";

const blocks = await codeBlocksOf("docs/deployment.md");

/** A folder with the package installed, in which the manual's commands are run as they are written. */
async function aProject() {
  const cwd = await aFolder();
  await mkdir(path.join(cwd, "node_modules/.bin"), { recursive: true });
  await symlink(path.resolve("bin/pagebound.js"), path.join(cwd, "node_modules/.bin/pagebound"));
  const env = {
    PATH: `${POSTGRES_BIN}:${process.env.PATH}`,
    HOME: cwd,
    npm_config_offline: "true",
    npm_config_update_notifier: "false",
  };
  return {
    store: await aStore(path.join(cwd, ".pagebound")),
    archive: path.join(cwd, "pagebound.tar.gz"),
    run(title: string, settings: Settings = {}) {
      const { code } = blocks.find(({ code }) => code.startsWith(`# ${title}\n`))!;
      return promisify(execFile)("sh", ["-c", code], { cwd, env: { ...env, ...settings } });
    },
  };
}

const project = await aProject();
const embedded = await openEmbeddedStore(project.store.folder);
const db = await connect(embedded.url);
await migrate(db);
await seed(db, { lines: 2500, ordinaryOrders: 200 });
await db.$client`update order_lines set description = ${'Émile\t"🧾"\n\\.\n\\N'} where line_number = 3`;
await db.$client`delete from order_lines where line_number in (1500, 2500)`;
const original = await digestsOf({ sql: db.$client });
await db.$client.end().then(embedded.close);

const pageOfBig = (url: string, after?: string | null) =>
  aClient(url).query(LinesDocument, {
    number: "BIG-1",
    after,
    orderBy: [{ field: "SHIPPED_AT" }],
    numbered: true,
  });

describe("the manual's commands", () => {
  it("back up and restore the embedded store, but not while it runs", async () => {
    const elsewhere = await aProject();
    await project.run("Back up the embedded store");
    await copyFile(project.archive, elsewhere.archive);
    await elsewhere.run("Restore the embedded store");

    expect(await digestsOf(await elsewhere.store.connect())).toEqual(original);
    await expect(elsewhere.run("Back up the embedded store")).rejects.toMatchObject({ code: 1 });
    await expect(elsewhere.run("Restore the embedded store")).rejects.toMatchObject({ code: 1 });
  });

  it("move it to a server, and back up and restore that, with its ids and cursors", async () => {
    const [moved, restored, before] = [await aPostgres(), await aPostgres(), await project.store.serve()];
    await project.run("Copy the tables out");
    await project.run("Copy the tables in", { DATABASE_URL: moved.url });
    await project.run("Back up a server", { DATABASE_URL: moved.url });
    await project.run("Restore a server", { DATABASE_URL: restored.url });

    expect([await digestsOf(moved), await digestsOf(restored)]).toEqual([original, original]);
    const after = await aServer(restored);
    const { endCursor } = (await pageOfBig(before.url)).order!.orderLines.pageInfo;
    expect(await pageOfBig(after.url, endCursor)).toEqual(await pageOfBig(before.url, endCursor));

    await after.query(CreateCustomerDocument, { input: { handle: "new", name: "New" } });
    await after.query(CreateProductDocument, { input: { sku: "MUG", name: "Mug" } });
    expect(await damageTo(restored.sql, [await placeOrder(after)])).toEqual(NO_DAMAGE);
  });
});
