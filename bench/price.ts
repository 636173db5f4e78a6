import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import postgres, { type Sql } from "postgres";
import { openEmbeddedStore } from "../src/db/embedded/store.js";
import { MUTATIONS, noTimes, writeOneLine, type Times } from "./price/mutations.js";
import { compareOwnTable } from "./price/own-table.js";
import { RELEASE, releasedCommand } from "./price/release.js";
import { someOf, wholeNumber } from "./support/flags.js";
import { inTurn, mean, percentile } from "./support/measure.js";
import { check, compare } from "./support/report.js";
import { runNode, type Run } from "./support/run-node.js";
import { startServer, type ServerProcess } from "./support/server-process.js";
import { BIG_ORDER, writeSample } from "./transfer/sample.js";

const MOST_RATIO = 1.15;
const OUR_COMMAND = "bin/pagebound.js";

const { values: flags } = parseArgs({
  options: {
    release: { type: "string" },
    parts: { type: "string" },
    lines: { type: "string", default: "1000000" },
    writes: { type: "string", default: "500" },
  },
});
const lines = wholeNumber("lines", flags.lines, 1000);
const writes = wholeNumber("writes", flags.writes);
const parts = someOf("parts", flags.parts, ["store", "own-table"]);
const theirCommand = releasedCommand(flags.release);

const folder = await mkdtemp(path.join(tmpdir(), "pagebound-bench-"));
const input = path.join(folder, "input.csv");
const store = await openEmbeddedStore(path.join(folder, "store"));
const admin = postgres(store.url, { max: 1 });

/** One version, on a database of its own in the same PostgreSQL. */
interface Side {
  readonly command: string;
  readonly url: string;
  readonly importSeconds: number;
  readonly megabytes: number;
  /** Those of orders with twenty lines. */
  readonly numbers: readonly string[];
}

try {
  if (parts.includes("store")) await compareStores();
  if (parts.includes("own-table"))
    await compareOwnTable(await newDatabase("own"), path.dirname(path.dirname(theirCommand)));
} finally {
  await admin.end({ timeout: 0 });
  await store.close();
  await rm(folder, { recursive: true });
}

async function compareStores(): Promise<void> {
  await writeSample(input, lines);
  const theirs = await imported("released", theirCommand);
  const ours = await imported("present", OUR_COMMAND);
  console.log(`Now : release ${RELEASE}`);
  compare(
    `import of ${lines.toLocaleString("en")} lines`,
    ours.importSeconds,
    theirs.importSeconds,
    "s",
    MOST_RATIO,
  );
  compare("size of the store", ours.megabytes, theirs.megabytes, "MB", MOST_RATIO);
  await compareMutations(ours, theirs);
  check("upgrading the release's store", (await cli(OUR_COMMAND, theirs.url, "migrate")).seconds, " s");
  check("pagebound check of that store", (await cli(OUR_COMMAND, theirs.url, "check")).seconds, " s");
}

async function newDatabase(name: string): Promise<string> {
  await admin`create database ${admin(name)}`;
  return Object.assign(new URL(store.url), { pathname: name }).href;
}

function cli(command: string, url: string, ...args: string[]): Promise<Run> {
  return runNode([command, ...args], url, path.join(folder, "output"));
}

async function imported(name: string, command: string): Promise<Side> {
  const url = await newDatabase(name);
  await cli(command, url, "migrate");
  const { seconds } = await cli(command, url, "import", input);
  // Or PostgreSQL would still be writing it out during the next measurement.
  await admin`checkpoint`;
  const sql = postgres(url, { max: 1 });
  return { command, url, importSeconds: seconds, ...(await survey(sql).finally(() => sql.end())) };
}

async function survey(sql: Sql): Promise<Pick<Side, "megabytes" | "numbers">> {
  const [{ megabytes }] = await sql<[{ megabytes: number }]>`
    select pg_database_size(current_database())::float8 / 1e6 as megabytes`;
  const small = await sql<{ number: string }[]>`
    select number from orders where number <> ${BIG_ORDER} order by md5(number) limit ${writes}`;
  return { megabytes, numbers: small.map(({ number }) => number) };
}

/** By the mean, as a median would leave out the writes that fold marks. The two sides take turns. */
async function compareMutations(ours: Side, theirs: Side): Promise<void> {
  const servers: ServerProcess[] = [];
  async function round(numberAt: (turn: number) => string): Promise<Times[]> {
    const sides = servers.map((server) => ({ server, times: noTimes() }));
    for (let turn = 0; turn < writes; turn++)
      for (const { server, times } of inTurn(sides, turn))
        await writeOneLine(server, numberAt(turn), turn, times);
    return sides.map(({ times }) => times);
  }
  const orders = {
    "a small order": (turn: number) => ours.numbers[turn % ours.numbers.length] ?? "",
    "the large order": () => BIG_ORDER,
  };

  try {
    for (const { command, url } of [ours, theirs]) servers.push(await startServer([command, "serve"], url));
    await round((turn) => (turn % 2 ? BIG_ORDER : orders["a small order"](turn)));
    for (const [order, numberAt] of Object.entries(orders)) {
      const [now = noTimes(), before = noTimes()] = await round(numberAt);
      for (const name of MUTATIONS)
        compare(`${name} in ${order}`, mean(now[name]), mean(before[name]), "ms", MOST_RATIO);
      const slowest = (times: Times): number => percentile(Object.values(times).flat(), 0.999);
      compare(`their slowest in 1,000`, slowest(now), slowest(before), "ms");
    }
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
}
