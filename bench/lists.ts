import { parseArgs } from "node:util";
import { manyLines } from "./lists/lines.js";
import { manyOrders, ownOrders } from "./lists/orders.js";
import { emptyDatabase, filledDatabase, openListsStore } from "./lists/store.js";
import { JUMP_OR_COUNT, type Subject } from "./lists/subject.js";
import { fillTickets, timeTickets } from "./lists/tickets.js";
import { timeAll, type Timing } from "./lists/timing.js";
import { timeWrites } from "./lists/writes.js";
import { someOf, wholeNumber } from "./support/flags.js";
import { check, figure, printTable } from "./support/report.js";

/** Counts, jumps and sums keep their limit at any size, and other requests up to this one. Past it, only their growth is bounded. */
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
    parts: { type: "string" },
    rows: { type: "string", default: "1000000,10000000" },
    samples: { type: "string", default: "25" },
    writes: { type: "string", default: "10000" },
    "seed-only": { type: "boolean" },
  },
});
const sizes = flags.rows.split(",").map((size) => wholeNumber("rows", size, 1000));
const samples = wholeNumber("samples", flags.samples);
const parts = someOf("parts", flags.parts, [
  ...(Object.keys(SUBJECTS) as (keyof typeof SUBJECTS)[]),
  "writes",
]);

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

/** `results` has the timings of each size. */
function judge(results: readonly Timing[][]): void {
  for (const [index, { request }] of (results[0] ?? []).entries()) {
    const { name, most } = request;
    const ratios = results.map((timings) => ratioOf(timings[index] as Timing));
    for (const [step, size] of sizes.entries()) {
      const isPromised = size <= PROMISED_ROWS || most === JUMP_OR_COUNT;
      const [ratio = NaN, before = NaN] = [ratios[step], ratios[step - 1]];
      if (isPromised || step === 0)
        check(`${name}, of ${figure(size)}`, ratio, "×", isPromised ? most : undefined);
      else check(`${name}, of ${figure(size)} to the size before`, ratio / before, "×", most && MOST_GROWTH);
    }
  }
}

const store = await openListsStore();
try {
  for (const part of parts) {
    if (part === "writes") {
      if (!flags["seed-only"])
        await timeWrites(await emptyDatabase(store, "writes"), wholeNumber("writes", flags.writes));
      continue;
    }
    const subject = SUBJECTS[part];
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
