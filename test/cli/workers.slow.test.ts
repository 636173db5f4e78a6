import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { expect, it } from "@jest/globals";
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
  PAGEBOUND_MAX_EXPORTS: "3",
  PAGEBOUND_STATEMENT_TIMEOUT_MS: "60000",
};
const server = await aServerProcess(settings, ["--workers", "2"]);
const client = aClient(server.url);

const QUERY = "{ orders { nodes { number } } }";
const ANSWER = expect.stringContaining('{"data":{"orders":{"nodes":[{"number":"A-1"}]}}}');
/** On a new connection each time, and so from the workers in turn. */
const ask = () => aRawRequest(server, { query: QUERY }).whole();
const download = () =>
  fetch(`${server.origin}/orders/A-1/lines.csv`).then(
    ({ status }) => status,
    () => "cut",
  );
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
  for (let sent = 0; sent < 6; sent++) expect(await ask()).toEqual(ANSWER);
  await eventually(() => workers().length === 2);

  expect(await (await client.get("/metrics")).text()).toMatch(
    /^pagebound_http_request_duration_seconds_count\{route="\/graphql",status="200"\} 6$/m,
  );
});

it("keeps to the pool size and the limit on exports, all workers together", async () => {
  const [queries, downloads] = await whileLocked(database, "orders", async () => {
    // One by one, as most of a burst may go to the quicker worker.
    const queries: Promise<string>[] = [];
    while (queries.length < 8) await gaugeAt("pending_requests", queries.push(ask()));
    await sessions(database, 3);
    const downloads = range(1, 3).map(download);
    await sessions(database, 6);

    expect(await Promise.all([download(), download()])).toEqual([503, 503]);
    return [queries, downloads];
  });
  expect([await Promise.all(queries), await Promise.all(downloads)]).toEqual([
    Array(8).fill(ANSWER),
    [200, 200, 200],
  ]);
  await gaugeAt("exports", 0);
});

it("replaces workers that die, and frees their exports", async () => {
  const dead = workers();
  await whileLocked(database, "orders", async () => {
    const downloads = range(1, 3).map(download);
    await sessions(database, 3);
    for (const pid of dead) process.kill(pid, "SIGKILL");
    expect(await Promise.all(downloads)).toEqual(["cut", "cut", "cut"]);
  });
  await eventually(async () => (await ask().catch(() => {}), workers().length === 4));

  expect(await Promise.all(range(1, 3).map(download))).toEqual([200, 200, 200]);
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
    const running = range(1, 2).map(ask);
    await sessions(database, 2);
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

  expect([await Promise.all(queries), (await ended).code]).toEqual([Array(32).fill(ANSWER), 0]);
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
