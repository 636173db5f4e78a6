import { existsSync } from "node:fs";
import { describe, expect, it } from "@jest/globals";
import { aStore, isRunning } from "../db/store.js";
import { CreateProductDocument, ProductsDocument } from "../generated/operations.js";
import { aServerProcess, eventually, runCli } from "../support/cli.js";
import { aClient, type Client } from "../support/client.js";
import { aDatabase } from "../support/database.js";

const store = await aStore();

const add = (client: Client, sku: string) =>
  client.query(CreateProductDocument, { input: { sku, name: "Mug" } });
const skus = async (client: Client) =>
  (await client.query(ProductsDocument)).products.edges.map(({ node }) => node.sku);

describe("serve, on the embedded store", () => {
  it("shares its PostgreSQL with a second command, and stops it when it stops", async () => {
    const server = await store.serve();
    const postmaster = await store.postmaster();
    const file = "Order,SKU,Quantity,Price,Date\nA,IMPORTED,1,2.50,2024-01-31\n";

    expect(await runCli(["import", "-"], store.settings, file)).toMatchObject({ code: 0 });
    expect(await skus(server)).toContain("IMPORTED");
    expect(await store.postmaster()).toBe(postmaster);
    expect(await server.stop("SIGINT")).toMatchObject({
      code: 0,
      stdout: `GraphQL API:   ${server.url}\nOrder browser: ${server.origin}/\n`,
      stderr: expect.stringContaining("For local work only"),
    });
    expect(isRunning(postmaster)).toBe(false);
  });

  it("takes over the PostgreSQL that a killed server left, and seeds nothing beside its data", async () => {
    const killed = await store.serve();
    await add(killed, "ORPHANED");
    const [postmaster, before] = [await store.postmaster(), await skus(killed)];
    await killed.stop("SIGKILL");
    const server = await store.serve("--demo");

    expect([await store.postmaster(), await skus(server)]).toEqual([postmaster, before]);
    await server.stop();
    expect(isRunning(postmaster)).toBe(false);
  });

  it("exits with a message when PostgreSQL is killed, and starts again past its pid file", async () => {
    const bereft = await store.serve();
    await add(bereft, "KEPT");
    process.kill(await store.postmaster(), "SIGKILL");
    const { code, stderr } = await bereft.ended;

    expect([code, stderr.trim().split("\n").at(-1)]).toEqual([
      1,
      `The embedded PostgreSQL has stopped (see ${store.folder}/postgres.log). Start again to recover.`,
    ]);
    expect(existsSync(store.pidFile)).toBe(true);
    expect(await skus(await store.serve())).toContain("KEPT");
  });
});

it("leaves the store empty and stopped when seeding is interrupted", async () => {
  const empty = await aStore();
  const seeding = empty.start("serve", "--demo", "--port", "0");
  await eventually(() => seeding.output.stderr.includes("Seeding: "));
  const postmaster = await empty.postmaster();

  expect(await seeding.stop("SIGINT")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Interrupted.\n$/),
  });
  expect(isRunning(postmaster)).toBe(false);
  expect(await skus(await empty.serve())).toEqual([]);
});

it("starts nothing embedded, and seeds nothing, with DATABASE_URL", async () => {
  const [unused, { url }] = [await aStore(), await aDatabase({ migrated: false })];
  const server = await aServerProcess({ ...unused.settings, DATABASE_URL: url }, ["--demo"]);

  expect(await skus(aClient(server.url))).toEqual([]);
  expect(server.output.stderr).toContain('To seed it, run "pagebound seed".');
  expect(existsSync(unused.folder)).toBe(false);
});
