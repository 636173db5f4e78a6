import { describe, expect, it } from "@jest/globals";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { devNull } from "node:os";
import { pagebound } from "../../bench/compare/dialects.js";
import { record } from "../../bench/compare/race.js";
import { checkAgreement } from "../../bench/compare/recording.js";
import { drawn } from "../../bench/compare/workloads.js";
import { replay } from "../../bench/support/replay.js";
import { runNode } from "../../bench/support/run-node.js";
import { atEnd } from "../support/database.js";

const ONCE = { clients: 1, seconds: 0 };

function aPage(node: object = {}, cursor = "c") {
  const edges = [{ cursor, node: { id: "i", quantity: 2, unitPrice: "2.5", ...node } }];
  return { data: { order: { orderLines: { edges, pageInfo: { hasNextPage: false, endCursor: cursor } } } } };
}

/** A contender that has been asked for one row. It gives these replies in turn, and a number as a status. */
async function aContender(name: string, ...replies: (object | number)[]) {
  const http = createServer((_request, response) => {
    const reply = replies.shift();
    response.statusCode = typeof reply === "number" ? reply : 200;
    response.end(JSON.stringify(reply));
  }).listen(0, "127.0.0.1");
  await once(http, "listening");
  atEnd(() => http[Symbol.asyncDispose]());
  const server = { origin: `http://127.0.0.1:${(http.address() as AddressInfo).port}`, headers: {} };
  const oneRow = drawn(1, 1, () => ({ first: 1 }));
  const recording = await record(oneRow, 1, { name, server, dialect: pagebound } as Parameters<
    typeof record
  >[2]);
  return { recording, run: () => replay(server as never, recording.script, ONCE) };
}

describe("before timing, the benchmark", () => {
  const beside = async (name: string, reply: object) =>
    checkAgreement(
      (await aContender("pagebound", aPage())).recording,
      name,
      (await aContender(name, reply)).recording,
    );

  it("lets a peer spell ids, cursors and decimals in its own way", async () => {
    await expect(beside("pothos", aPage({ id: "j", unitPrice: "2.50" }, "d"))).resolves.toBeUndefined();
  });

  it("refuses a peer with other rows", async () => {
    await expect(beside("pothos", aPage({ quantity: 3 }))).rejects.toThrow("returned different rows");
  });

  it("refuses a floor with other cursors", async () => {
    await expect(beside("floor", aPage({}, "d"))).rejects.toThrow("no longer writes the JSON");
  });

  it("refuses rows that come with an error", async () => {
    await expect(beside("pothos", { ...aPage(), errors: [{ message: "Too slow" }] })).rejects.toThrow(
      "Too slow",
    );
  });
});

describe("a timed round", () => {
  it("accepts the checked reply, however many reads it takes", async () => {
    const long = aPage({ description: "é".repeat(500_000) });

    expect(await (await aContender("pothos", long, long)).run()).toMatchObject({ requests: 1 });
  });

  it.each([
    ["a GraphQL error", { errors: [{ message: "Too slow" }] }, "not the one that had been checked"],
    ["an HTTP error", 503, "HTTP/1.1 503"],
  ])("fails on %s", async (_name, reply, message) => {
    await expect((await aContender("pothos", aPage(), reply)).run()).rejects.toThrow(message);
  });
});

it("does not charge a measured process with the benchmark's own memory", async () => {
  const ballast = Buffer.alloc(200e6, 1);

  const { megabytes } = await runNode(["--eval", ""], "", devNull);

  expect(megabytes).toBeLessThan(ballast.length / 1e6);
});
