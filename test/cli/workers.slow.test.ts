import { expect, it } from "@jest/globals";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { sessions, whileLocked } from "../server/locks.js";
import { aRawRequest } from "../server/raw-request.js";
import { range } from "../support/builders.js";
import { aServerProcess, eventually, runCli } from "../support/cli.js";
import { aClient } from "../support/client.js";
import { aDatabase } from "../support/database.js";

const database = await aDatabase();
await database.sql`insert into orders (number) values ('A-1')`;
const settings = {
  DATABASE_URL: database.url,
  PAGEBOUND_POOL_SIZE: "3",
  PAGEBOUND_STATEMENT_TIMEOUT_MS: "60000",
};
const server = await aServerProcess(settings, ["--workers", "2"]);
const client = aClient(server.url);

const QUERY = "{ orders { nodes { number } } }";
const ANSWER = expect.stringContaining('{"data":{"orders":{"nodes":[{"number":"A-1"}]}}}');
/** On a new connection each time, and so from whichever worker is first. */
const ask = () => aRawRequest(server, { query: QUERY }).whole();
const gaugeAt = (name: string, value: number) => eventually(async () => (await client.gauge(name)) === value);
const logged = () =>
  server.output.stderr
    .split("\n")
    .slice(0, -1)
    .filter((line) => line.startsWith("{"))
    .map((line) => JSON.parse(line));
const workers = () => [
  ...new Set(
    logged()
      .filter(({ msg }) => msg === "request")
      .map(({ pid }) => pid as number),
  ),
];

it("answers from each worker, and adds up their metrics", async () => {
  let sent = 0;
  await eventually(async () => (sent++, expect(await ask()).toEqual(ANSWER), workers().length === 2));

  expect(await (await client.get("/metrics")).text()).toContain(
    `pagebound_http_request_duration_seconds_count{route="/graphql",status="200"} ${sent}\n`,
  );
});

it("keeps to the pool size, all workers together", async () => {
  const queries: Promise<string>[] = [];
  await whileLocked(database, "orders", async () => {
    const waiting = () =>
      database.sql`select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`;
    await eventually(async () => queries.push(ask()) >= 8 && (await waiting()).length === 3);
    await gaugeAt("pending_requests", queries.length);

    expect(await waiting()).toHaveLength(3);
  });
  expect(new Set((await Promise.all(queries)).map((reply) => reply.includes('"A-1"')))).toEqual(
    new Set([true]),
  );
});

it("replaces workers that die", async () => {
  for (const pid of workers()) process.kill(pid, "SIGKILL");
  await eventually(async () => (await ask().catch(() => {}), workers().length === 4));

  expect(logged().filter(({ msg }) => msg === "worker ended")).toMatchObject([
    { cause: "SIGKILL" },
    { cause: "SIGKILL" },
  ]);
});

it("cuts off a connection whose headers do not come", async () => {
  const { origin, stop } = await aServerProcess({ ...settings, PAGEBOUND_RECEIVE_TIMEOUT_MS: "200" }, [
    "--workers",
    "2",
  ]);
  const socket = connect(Number(new URL(origin).port), "127.0.0.1");
  socket.write("GET /healthz HTTP/1.1\r\n");

  expect(await text(socket)).toMatch(/^HTTP\/1.1 408 /);
  await stop();
});

it("finishes every request on SIGTERM, those that no worker has taken too, and leaves no process", async () => {
  const signalWorkers = (signal: string) =>
    workers()
      .slice(2)
      .forEach((pid) => process.kill(pid, signal));
  const [queries, ended] = await whileLocked(database, "orders", async () => {
    const running = [ask()];
    await sessions(database, 1);
    signalWorkers("SIGSTOP");
    const waiting = range(1, 30).map(() => aRawRequest(server, { query: QUERY }));
    await Promise.all(waiting.map(({ connected }) => connected()));
    const queries = [...running, ...waiting.map(({ whole }) => whole().catch(({ code }) => code))];
    const ended = server.stop();
    signalWorkers("SIGCONT");
    await eventually(() =>
      fetch(`${server.origin}/readyz`).then(
        ({ ok }) => !ok,
        () => true,
      ),
    );
    return [queries, ended];
  });

  expect([await Promise.all(queries), (await ended).code]).toEqual([Array(31).fill(ANSWER), 0]);
  for (const pid of workers()) expect(() => process.kill(pid, 0)).toThrow("ESRCH");
});

it.each([
  ["4", "PAGEBOUND_POOL_SIZE is 3, which cannot be divided among 4 workers. Raise it."],
  ["0", "It must be a whole number from 1 to 256."],
])("does not start with %s workers", async (count, message) => {
  expect(await runCli(["serve", "--workers", count], settings)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  });
});
