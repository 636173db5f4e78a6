import { median } from "../support/measure.js";
import type { Round } from "../support/replay.js";
import { compare, printTable, withSpread } from "../support/report.js";
import type { Result } from "./entrant.js";
import type { workloads } from "./workloads.js";

export type WorkloadName = keyof typeof workloads;
export type Results = ReadonlyMap<WorkloadName, readonly Result[]>;

/** The least multiples of the faster peer's rate, and of the floor's. */
const TARGETS: Record<WorkloadName, { peer: number; floor?: number }> = {
  page: { peer: 2, floor: 0.6 },
  nested: { peer: 2, floor: 0.6 },
  sorted: { peer: 2 },
  count: { peer: 30 },
  jump: { peer: 30 },
  walk: { peer: 2 },
};

export function typical({ rounds }: Result, figure: keyof Round): number {
  return median(rounds.map((round) => round[figure]));
}

export function printJson(results: Results): void {
  const rates = (all: readonly Result[]): object =>
    Object.fromEntries(all.map((result) => [result.name, Number(typical(result, "perSecond").toFixed(2))]));
  console.log(
    JSON.stringify(Object.fromEntries([...results].map(([name, all]) => [name, rates(all)])), null, 2),
  );
}

export function printWorkload(workload: WorkloadName, results: readonly Result[]): void {
  printTable(
    results.map((result) => ({
      [workload]: result.name,
      "requests/s (range)": withSpread(result.rounds.map((round) => round.perSecond)),
      "p50 ms": typical(result, "p50"),
      "p99 ms": typical(result, "p99"),
      "peak MB": result.peakMegabytes,
      "generator CPU": `${Math.round(100 * typical(result, "generatorLoad"))}%`,
    })),
  );
}

export function printRatios(results: Results): void {
  for (const [workload, all] of results) {
    const fastest = (...names: string[]): Result | undefined =>
      all
        .filter(({ name }) => names.includes(name))
        .sort((a, b) => typical(b, "perSecond") - typical(a, "perSecond"))[0];
    const ours = fastest("pagebound");
    const { peer, floor } = TARGETS[workload];
    for (const [theirs, least] of [
      [fastest("postgraphile", "pothos"), peer],
      [fastest("floor"), floor],
    ] as const) {
      if (!ours || !theirs) continue;
      const name = `${workload}, pagebound : ${theirs.name}`;
      compare(name, typical(ours, "perSecond"), typical(theirs, "perSecond"), "a second", least && { least });
    }
  }
}
