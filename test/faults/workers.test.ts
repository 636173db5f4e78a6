import { expect, it } from "@jest/globals";
import { execFileSync } from "node:child_process";
import { aRawRequest } from "../server/raw-request.js";
import { range } from "../support/builders.js";
import { eventually } from "../support/cli.js";
import { aDatabase } from "../support/database.js";
import { aServer } from "./traffic.js";

const database = await aDatabase();

async function twoWorkers() {
  const server = await aServer(database, { PAGEBOUND_WORKERS: "2", PAGEBOUND_LOG_LEVEL: "info" });
  /** Once all are connected, gives a way to count those that were answered. Each must end. */
  async function send(count: number) {
    const requests = range(1, count).map(() => aRawRequest(server, { query: "{ __typename }" }));
    await Promise.all(requests.map(({ connected }) => connected()));
    const replies = Promise.all(requests.map(({ whole }) => whole().catch(() => "")));
    return async () => (await replies).filter((reply) => reply.startsWith("HTTP/1.1 200")).length;
  }
  const workers = await eventually(async () => {
    await (
      await send(2)
    )();
    const pids = new Set(server.output.stderr.match(/(?<="pid":)\d+(?=.*"msg":"request")/g));
    return pids.size === 2 && [...pids].map(Number);
  });
  return { workers, send };
}

it("a worker that dies loses none of the connections that wait for one", async () => {
  const { workers, send } = await twoWorkers();
  for (const pid of workers) process.kill(pid, "SIGSTOP");
  const answered = await send(30);
  process.kill(workers[0]!, "SIGKILL");
  process.kill(workers[1]!, "SIGCONT");

  expect(await answered()).toBe(30);
});

it("a worker that had no file descriptor for a connection gets others later", async () => {
  const { workers, send } = await twoWorkers();
  const limitFiles = (count: number) =>
    workers.forEach((pid) => execFileSync("prlimit", [`--pid=${pid}`, `--nofile=${count}:`]));

  limitFiles(3);
  const early = await send(4);
  limitFiles(1024);
  await early();

  expect(await (await send(4))()).toBe(4);
});
