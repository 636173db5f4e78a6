import { execFile, spawnSync } from "node:child_process";
import { promisify } from "node:util";
import { describe, expect, it } from "@jest/globals";
import { aStore, isRunning } from "../db/store.js";
import { aLoad, damageTo, NO_DAMAGE, placeOrder } from "./traffic.js";
import { CreateProductDocument } from "../generated/operations.js";

const FILE = "Order,SKU,Quantity,Price,Date\nFILE,MUG,3,2.50,2024-01-31\n";
const AS_ONESELF = process.getuid?.() === 0 ? [] : ["--map-current-user"];
const CONTAINER = [...AS_ONESELF, "--pid", "--ipc", "--fork", "--mount-proc"];

const describeWithNamespaces =
  spawnSync("unshare", [...CONTAINER, "true"]).status === 0 ? describe : describe.skip;

describeWithNamespaces("an import from a second container, while the server takes orders", () => {
  it.each([
    ["joins where the network is shared", [], { stdout: expect.stringContaining("1 order") }, 1],
    [
      "is refused where it is not",
      ["--net"],
      { code: 1, stderr: expect.stringContaining("another container") },
      0,
    ],
  ])("%s, and nothing is lost", async (_, flags, outcome, imported) => {
    const store = await aStore();
    const server = await store.serve();
    await server.query(CreateProductDocument, { input: { sku: "MUG", name: "Mug" } });
    const postmaster = await store.postmaster();
    const writes = aLoad(1, () => placeOrder(server));
    const command = [...CONTAINER, ...flags, process.execPath, "bin/pagebound.js", "import", "-"];
    const importing = promisify(execFile)("unshare", command, {
      env: { PATH: process.env.PATH, ...store.settings },
    });
    importing.child.stdin!.end(FILE);

    expect(await importing.catch((error: unknown) => error)).toMatchObject(outcome);
    await writes.advance(20);
    await writes.stop();
    expect([await store.postmaster(), writes.failures]).toEqual([postmaster, []]);
    await server.stop();
    expect(isRunning(postmaster)).toBe(false);
    // The server was given no build, so none is named here either.
    const { sql } = await store.connect("");
    expect(await damageTo(sql, writes.results)).toEqual(NO_DAMAGE);
    expect(await sql`select from orders where number = 'FILE'`).toHaveLength(imported);
  });
});
