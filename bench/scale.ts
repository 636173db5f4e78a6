import { parseArgs } from "node:util";
import type { EmbeddedStore } from "../src/db/embedded/store.js";
import { pagebound } from "./compare/dialects.js";
import { race, record, type Entrant } from "./compare/entrant.js";
import { drawn, FEWEST_LINES, workloads } from "./compare/workloads.js";
import { wholeNumber } from "./support/flags.js";
import { median } from "./support/measure.js";
import { compare, figure, printTable, withSpread } from "./support/report.js";
import { openSeededStore } from "./support/seeded-store.js";
import { startPagebound } from "./support/server-process.js";

const MOST_GROWTH = 1.5;

const requests = [
  { name: "first page", workload: drawn(1, 100, () => ({ first: 100 })), most: MOST_GROWTH },
  { name: "any page", workload: workloads.page, most: MOST_GROWTH },
  { name: "last page", workload: drawn(1, 100, () => ({ last: 100 })), most: MOST_GROWTH },
  { name: "count", workload: workloads.count },
  { name: "jump", workload: workloads.jump },
];

const { values: flags } = parseArgs({
  options: {
    small: { type: "string", default: "1000000" },
    large: { type: "string", default: "10000000" },
    rounds: { type: "string", default: "5" },
    seconds: { type: "string", default: "1" },
    "warm-up": { type: "string", default: "2" },
  },
});
const small = wholeNumber("small", flags.small, FEWEST_LINES);
const large = wholeNumber("large", flags.large, small + 1);
const schedule = {
  rounds: wholeNumber("rounds", flags.rounds),
  seconds: wholeNumber("seconds", flags.seconds),
  warmUpSeconds: wholeNumber("warm-up", flags["warm-up"], 0),
  // Alone, so that a request's time has no queueing in it.
  clients: 1,
};

const stores: EmbeddedStore[] = [];
const entrants: Entrant[] = [];
try {
  for (const lines of [small, large]) {
    const store = await openSeededStore(lines);
    stores.push(store);
    entrants.push({
      name: `${figure(lines)} lines`,
      lines,
      dialect: pagebound,
      server: await startPagebound(store.url),
    });
  }
  const measured = [];
  for (const { name, workload, most } of requests) {
    console.error(`Timing ${name}`);
    const recorded = await Promise.all(entrants.map((entrant) => record(workload, entrant)));
    const [atSmall = [], atLarge = []] = (await race(recorded, schedule)).map(({ rounds }) =>
      rounds.map(({ p50 }) => p50),
    );
    measured.push({ name, most, atSmall, atLarge });
  }
  printTable(
    measured.map(({ name, atSmall, atLarge }) => ({
      "p50 ms (range)": name,
      [`${figure(small)} lines`]: withSpread(atSmall),
      [`${figure(large)} lines`]: withSpread(atLarge),
    })),
  );
  for (const { name, most, atSmall, atLarge } of measured) {
    compare(`${name}, large : small`, median(atLarge), median(atSmall), "ms", most);
  }
} finally {
  await Promise.all(entrants.map(({ server }) => server.stop()));
  await Promise.all(stores.map((store) => store.close()));
}
