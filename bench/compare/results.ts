import { median, percentile } from "../support/measure.js";
import { compare, printTable, withSpread } from "../support/report.js";
import type { Result } from "./race.js";
import type { workloads } from "./workloads.js";

export type WorkloadName = keyof typeof workloads;
export type Results = ReadonlyMap<WorkloadName, readonly Result[]>;

/** The least multiples of the faster generator's rate, and of `apollo`'s. */
const TARGETS: Partial<Record<WorkloadName, { generator?: number; apollo?: number }>> = {
  page: { generator: 2.5, apollo: 0.8 },
  small: { apollo: 0.6 },
  nested: { generator: 2.5 },
  sorted: { generator: 2.5 },
  walk: { generator: 2.5 },
  count: { generator: 50 },
  jump: { generator: 50 },
  sortedJump: { generator: 50 },
  customer: { generator: 2 },
  addLine: { generator: 1 },
};
const MOST_FOR_ADDED_FIELD = 1.15;

const GENERATORS = ["postgraphile", "pothos"];

const ratesOf = ({ rounds }: Result): number[] => rounds.map(({ requests, seconds }) => requests / seconds);
const rateOf = (result: Result): number => median(ratesOf(result));
const timesOf = ({ rounds }: Result): number[] => rounds.flatMap(({ times }) => times);

/** Requests a second. Those of one client at a distance are under names such as "page far". */
export function printJson(near: Results, far: Results): void {
  const rates = (all: readonly Result[]): object =>
    Object.fromEntries(all.map((result) => [result.name, Number(rateOf(result).toFixed(2))]));
  const entries = [
    ...[...near].map(([name, all]) => [name, rates(all)]),
    ...[...far].map(([name, all]) => [`${name} far`, rates(all)]),
  ];
  console.log(JSON.stringify(Object.fromEntries(entries), null, 2));
}

export function printWorkload(workload: WorkloadName, results: readonly Result[]): void {
  printTable(
    results.map((result) => ({
      [workload]: result.name,
      "requests/s (range)": withSpread(ratesOf(result)),
      "p50 ms": median(timesOf(result)),
      "p99 ms": percentile(timesOf(result), 0.99),
      "server CPU µs": (1e6 * result.cpuSeconds) / timesOf(result).length,
    })),
  );
}

export function printRatios(near: Results, far: Results): void {
  if (far.size > 0) {
    printTable(
      [...far].map(([workload, all]) => ({
        "far, p50 ms": workload,
        ...Object.fromEntries(all.map((result) => [result.name, median(timesOf(result))])),
      })),
    );
  }
  for (const [workload, all] of near) {
    const ours = all.find(({ name }) => name === "pagebound");
    function beside(rivals: readonly string[], target?: Parameters<typeof compare>[4]): void {
      const [best] = all.filter(({ name }) => rivals.includes(name)).sort((a, b) => rateOf(b) - rateOf(a));
      if (ours && best)
        compare(`${workload}, pagebound : ${best.name}`, rateOf(ours), rateOf(best), "a second", target);
    }
    const { generator, apollo } = TARGETS[workload] ?? {};
    beside(GENERATORS, generator && { least: generator });
    beside(["apollo"], apollo && { least: apollo });
    beside(["mercurius"]);
    beside(["extended"], MOST_FOR_ADDED_FIELD);
  }
}
