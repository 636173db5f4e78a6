import { describe, expect, it } from "@jest/globals";
import { aStore } from "../db/store.js";
import { CreateProductDocument } from "../generated/operations.js";
import { aPostgres } from "./services.js";
import { aLoad, aServer, damageTo, NO_DAMAGE, placeOrder, stock } from "./traffic.js";

const WRITERS = 16;

describe("every acknowledged write is stored, and none in part, after SIGKILL", () => {
  it("of PostgreSQL, which the server outlives", async () => {
    const postgres = await aPostgres();
    const server = await aServer(postgres);
    await stock(postgres.sql);

    for (let crash = 1; crash <= 2; crash++) {
      const writes = aLoad(WRITERS, () => placeOrder(server));
      await writes.advance(100);
      await postgres.kill();
      await writes.ended;

      expect(writes.failures).toEqual(Array(WRITERS).fill(expect.stringContaining('"code":"UNAVAILABLE"')));
      expect(await server.readiness()).toBe(503);
      await postgres.start();
      await server.recovery();
      expect(await damageTo(postgres.sql, writes.results)).toEqual(NO_DAMAGE);
    }
  });

  it.each([
    ["the server", ["server"]],
    ["the embedded PostgreSQL", ["postmaster"]],
    ["both", ["server", "postmaster"]],
  ] as const)("of %s", async (_, victims) => {
    const store = await aStore();
    const server = await store.serve();
    await server.query(CreateProductDocument, { input: { sku: "MUG", name: "Mug" } });
    const pids = { server: server.child.pid!, postmaster: await store.postmaster() };
    const writes = aLoad(WRITERS, () => placeOrder(server));
    await writes.advance(100);
    for (const victim of victims) process.kill(pids[victim], "SIGKILL");
    await Promise.all([writes.ended, server.ended]);

    const afterwards = await placeOrder(await store.serve());
    const { sql } = await store.connect();
    expect(await damageTo(sql, [...writes.results, afterwards])).toEqual(NO_DAMAGE);
  });
});
