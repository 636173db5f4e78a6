// One store on the coordinator in CITUS_URL: before `distribute`, on two workers, and rebalanced onto any others.
import { deepStrictEqual, ok } from "node:assert";
import { randomBytes } from "node:crypto";
import { parseArgs } from "node:util";
import { markedConnections } from "../src/api/connections.js";
import { check } from "../src/db/check.js";
import { distribute } from "../src/db/citus/distribute.js";
import { noticeKind } from "../src/db/citus/sharded.js";
import { connect, type Database } from "../src/db/connect.js";
import { seed } from "../src/db/demo/seed.js";
import { migrate } from "../src/db/migrate.js";
import { administer, joinCluster, workersOf } from "../test/support/citus.js";
import { addLine, CREATE_ORDER, readsOf, sender, type Send } from "./citus/requests.js";
import { wholeNumber } from "./support/flags.js";
import { median, seconds } from "./support/measure.js";
import { figure, printTable } from "./support/report.js";
import { startPagebound } from "./support/server-process.js";

const { values } = parseArgs({
  options: { lines: { type: "string", default: "1000000" }, samples: { type: "string", default: "30" } },
});
const [lines, samples] = [wholeNumber("lines", values.lines), wholeNumber("samples", values.samples)];
const coordinator = process.env.CITUS_URL ?? "";
if (!coordinator) throw new Error("Set CITUS_URL to a Citus coordinator that knows two or more workers.");

const workers = await workersOf(coordinator);
const name = `bench_${randomBytes(6).toString("hex")}`;
const url = Object.assign(new URL(coordinator), { pathname: name }).href;
await administer(coordinator, undefined, `create database ${name}`);
const db = await connect(url);
try {
  await joinCluster(coordinator, workers.slice(0, 2), name);
  await migrate(db);
  await seed(db, { lines });
  const server = await startPagebound(url);
  await run(db, sender(server)).finally(() => server.stop());
} finally {
  await db.$client.end({ timeout: 0 });
  for (const node of [coordinator, ...workers])
    await administer(node, undefined, `drop database if exists ${name} with (force)`);
}

async function run(db: Database, send: Send): Promise<void> {
  const reads = await readsOf(send, lines);
  const made = (): Promise<string> => send(CREATE_ORDER).then(idIn);
  const writes = { "Add a line": addLine(await made()), "Create an order": CREATE_ORDER };
  const timeAll = async (): Promise<number[]> => {
    const times = [];
    for (const query of Object.values({ ...reads, ...writes }))
      times.push(await milliseconds(() => send(query)));
    return times;
  };
  const replies = async (): Promise<string[]> => {
    const all = [];
    for (const query of Object.values(reads)) all.push(await send(query));
    return all;
  };

  const expected = await replies();
  const before = await timeAll();
  console.log(`Distributed in ${figure(await seconds(() => distribute(db)))} s.`);
  deepStrictEqual(await replies(), expected);
  const after = await timeAll();
  printTable(
    Object.keys({ ...reads, ...writes }).map((request, index) => ({
      "Median, ms": request,
      "Before distribute": before[index] ?? NaN,
      "Two workers": after[index] ?? NaN,
    })),
  );
  if (workers.length < 3) return console.log("There is no third worker, so nothing was rebalanced.");

  await rebalanceDuringWrites(db, send, await Promise.all(Array.from({ length: 64 }, made)));
  deepStrictEqual(await replies(), expected);
  await noticeKind(db);
  for await (const { name, wrong } of check(db, markedConnections, false)) ok(wrong === 0, name);
  console.log("The replies were the same at each stage, and check finds nothing wrong.");
}

async function rebalanceDuringWrites(
  { $client: sql }: Database,
  send: Send,
  orders: string[],
): Promise<void> {
  for (const worker of workers.slice(2)) {
    await administer(worker, undefined, `create database ${name}`);
    await administer(worker, name, "create extension citus");
  }
  const count = async (): Promise<number> => Number((await sql`select count(*) from order_lines`)[0]?.count);
  const start = await count();
  const writes = { going: true, acknowledged: 0, refused: [] as string[] };
  const writers = [0, 1].map(async (first) => {
    for (let turn = first; writes.going; turn += 2) {
      await send(addLine(orders[turn % orders.length] ?? "")).then(
        () => writes.acknowledged++,
        (error: Error) => writes.refused.push(error.message),
      );
    }
  });
  const took = await seconds(async () => {
    for (const { hostname, port } of workers.slice(2).map((worker) => new URL(worker)))
      await sql`select citus_add_node(${hostname}, ${port}::int)`;
    await sql`select rebalance_table_shards(rebalance_strategy => 'by_shard_count')`;
  }).finally(() => (writes.going = false));
  await Promise.all(writers);

  const shards =
    await sql`select count(*) from citus_shards where table_name = 'orders'::regclass group by nodename, nodeport`;
  console.log(
    `Rebalanced in ${figure(took)} s, to ${shards.map(({ count }) => count as string).join(", ")} shards.`,
  );
  console.log(
    `Meanwhile ${writes.acknowledged} writes were acknowledged, and ${writes.refused.length} refused.`,
    ...new Set(writes.refused),
  );
  deepStrictEqual((await count()) - start, writes.acknowledged);
}

async function milliseconds(work: () => Promise<unknown>): Promise<number> {
  const times = [];
  for (let sample = 0; sample < samples + 5; sample++) times.push(1000 * (await seconds(work)));
  return median(times.slice(5));
}

function idIn(reply: string): string {
  return /"id":"([^"]+)"/.exec(reply)?.[1] ?? "";
}
