import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import postgres from "postgres";
import { strategies } from "../src/engine/iteration/strategies.js";
import { BIG_ORDER } from "../src/db/demo/statements.js";
import { someOf, wholeNumber } from "./support/flags.js";
import { inTurn, median } from "./support/measure.js";
import { compare, figure, printTable, withSpread } from "./support/report.js";
import { runNode } from "./support/run-node.js";
import { openSeededStore } from "./support/seeded-store.js";

interface Measured {
  readonly strategy: string;
  readonly lines: number;
  readonly seconds: number[];
  readonly megabytes: number[];
}

const MOST_GROWTH = 1.25;

const { values: flags } = parseArgs({
  options: {
    small: { type: "string", default: "1000000" },
    large: { type: "string", default: "10000000" },
    strategies: { type: "string" },
    rounds: { type: "string", default: "3" },
    "page-size": { type: "string", default: "2000" },
  },
});
const small = wholeNumber("small", flags.small);
const large = wholeNumber("large", flags.large, 0);
const chosen = someOf("strategies", flags.strategies, Object.keys(strategies));
const rounds = wholeNumber("rounds", flags.rounds);
const pageSize = wholeNumber("page-size", flags["page-size"]);

const atSmall = await measure(small, chosen);
const atLarge = large > 0 ? await measure(large, ["interval"]) : [];
printTable(
  [...atSmall, ...atLarge].map(({ strategy, lines, seconds, megabytes }) => ({
    strategy,
    lines,
    "seconds (range)": withSpread(seconds),
    "peak MB (range)": withSpread(megabytes),
  })),
);

const [interval, all] = ["interval", "all"].map((name) => atSmall.find(({ strategy }) => strategy === name));
if (interval && all) compare("time, interval : all", median(interval.seconds), median(all.seconds), "s", 1);
if (interval && atLarge[0]) {
  const name = `interval's peak memory, ${figure(large)} : ${figure(small)} lines`;
  compare(name, median(atLarge[0].megabytes), median(interval.megabytes), "MB", MOST_GROWTH);
}

async function measure(lines: number, names: readonly string[]): Promise<Measured[]> {
  const store = await openSeededStore(lines);
  const folder = await mkdtemp(path.join(tmpdir(), "pagebound-bench-"));
  const output = path.join(folder, "output");
  try {
    const quantity = await totalQuantity(store.url);
    const measured = names.map((strategy): Measured => ({ strategy, lines, seconds: [], megabytes: [] }));
    for (let round = 0; round < rounds; round++) {
      for (const { strategy, seconds, megabytes } of inTurn(measured, round)) {
        console.error(`Timing ${strategy} on ${figure(lines)} lines`);
        const run = await runNode(
          ["bench/iterate/read-lines.js", strategy, String(pageSize)],
          store.url,
          output,
        );
        const read = JSON.parse(await readFile(output, "utf8"));
        if (read.lines !== lines || read.quantity !== quantity)
          throw new Error(`${strategy} read other lines than are stored.`);
        seconds.push(read.seconds);
        megabytes.push(run.megabytes);
      }
    }
    return measured;
  } finally {
    await rm(folder, { recursive: true });
    await store.close();
  }
}

/** Reading every line also warms the cache for whichever strategy goes first. */
async function totalQuantity(url: string): Promise<number> {
  const sql = postgres(url, { max: 1 });
  const [{ sum }] = await sql<[{ sum: string }]>`
    select sum(quantity), max(description) from order_lines join orders using (order_id)
    where number = ${BIG_ORDER}`.finally(() => sql.end());
  return Number(sum);
}
