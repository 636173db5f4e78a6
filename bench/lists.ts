import { parseArgs } from "node:util";
import { manyLines } from "./lists/lines.js";
import { manyOrders, ownOrders } from "./lists/orders.js";
import { filledDatabase, openListsStore } from "./lists/store.js";
import type { Subject } from "./lists/subject.js";
import { fillTickets, timeTickets } from "./lists/tenants.js";
import { timeAll, type Timing } from "./lists/timing.js";
import { someOf, wholeNumber } from "./support/flags.js";
import { check, figure, printTable } from "./support/report.js";

/** A request keeps its limit up to this size. Past it, only the growth of its ratio is bounded. */
const PROMISED_ROWS = 1_000_000;
const MOST_GROWTH = 3;
const served = (subject: Subject) => ({ ...subject, time: timeAll.bind(null, subject) });
const SUBJECTS = {
  lines: served(manyLines),
  orders: served(manyOrders),
  customer: served(ownOrders),
  scope: { name: "tickets", fill: fillTickets, time: timeTickets.bind(null, false) },
  policy: { name: "tickets", fill: fillTickets, time: timeTickets.bind(null, true) },
};

const { values: flags } = parseArgs({
  options: {
    rows: { type: "string", default: "1000000" },
    times: { type: "string", default: "10" },
    samples: { type: "string", default: "25" },
    lists: { type: "string" },
    "seed-only": { type: "boolean" },
  },
});
const rows = wholeNumber("rows", flags.rows, 1000);
const times = wholeNumber("times", flags.times);
const sizes = [...new Set([rows, rows * times])];
const samples = wholeNumber("samples", flags.samples);
const subjects = someOf("lists", flags.lists, Object.keys(SUBJECTS) as (keyof typeof SUBJECTS)[]).map(
  (name) => SUBJECTS[name],
);

const ratioOf = ({ milliseconds, firstPage }: Timing): number => milliseconds / firstPage;

function print(title: string, timings: readonly Timing[]): void {
  printTable(
    timings.map((timing) => ({
      [title]: timing.request.name,
      Count: timing.matched ?? "",
      ms: timing.milliseconds,
      "First page, ms": timing.firstPage,
      Ratio: `${figure(ratioOf(timing))}×`,
    })),
  );
}

function judge([small = [], large = []]: readonly Timing[][]): void {
  for (const [index, timing] of small.entries()) {
    const { name, most } = timing.request;
    check(name, ratioOf(timing), "×", most);
    const grown = large[index];
    if (!grown) continue;
    const isPromised = rows * times <= PROMISED_ROWS;
    check(`  at ${times} times the rows`, ratioOf(grown), "×", isPromised ? most : undefined);
    check("  the one to the other", ratioOf(grown) / ratioOf(timing), "×", most && MOST_GROWTH);
  }
}

const store = await openListsStore();
try {
  for (const subject of subjects) {
    const results: Timing[][] = [];
    for (const size of sizes) {
      const url = await filledDatabase(store, subject.name, size, subject.fill);
      if (flags["seed-only"]) continue;
      const timings = await subject.time(url, size, samples);
      print(`${figure(size)} ${subject.name}`, timings);
      results.push(timings);
    }
    judge(results);
  }
} finally {
  await store.close();
}
