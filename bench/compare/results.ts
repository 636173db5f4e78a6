import { median } from "../support/measure.js";
import type { Round } from "../support/replay.js";
import { compare, printTable, withSpread } from "../support/report.js";
import type { Result } from "./entrant.js";
import type { workloads } from "./workloads.js";

export type WorkloadName = keyof typeof workloads;
export type Results = ReadonlyMap<WorkloadName, readonly Result[]>;

interface Target {
  /** The least multiples of the faster peer's rate, of Mercurius's and of the floor's. */
  readonly peer?: number;
  readonly mercurius?: number;
  readonly floor?: number;
  /** Whether its peak memory must be at or below both peers'. */
  readonly lean?: boolean;
}

const PAGING = { peer: 3, floor: 0.7 };
const TARGETS: Record<WorkloadName, Target> = {
  page: { ...PAGING, mercurius: 0.9, lean: true },
  nested: { ...PAGING, lean: true },
  sorted: { ...PAGING, lean: true },
  walk: PAGING,
  count: { peer: 50 },
  jump: { peer: 50 },
  sortedJump: { peer: 50 },
  customer: { peer: 2.5 },
  addLine: { peer: 1 },
  addLineKeyed: {},
  addLineBare: {},
};

const PEERS = ["postgraphile", "pothos"];

export function typical({ rounds }: Result, figure: keyof Round): number {
  return median(rounds.map((round) => round[figure]));
}

/** Requests a second. Those of one client at a distance are under names such as "page far". */
export function printJson(near: Results, far: Results): void {
  const rates = (all: readonly Result[]): object =>
    Object.fromEntries(all.map((result) => [result.name, Number(typical(result, "perSecond").toFixed(2))]));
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
      "requests/s (range)": withSpread(result.rounds.map((round) => round.perSecond)),
      "p50 ms": typical(result, "p50"),
      "p99 ms": typical(result, "p99"),
      "peak MB": result.peakMegabytes,
      "generator CPU": `${Math.round(100 * typical(result, "generatorLoad"))}%`,
    })),
  );
}

export function printRatios(near: Results, far: Results): void {
  const rate = (result: Result): number => typical(result, "perSecond");
  const p50 = (result: Result): number => typical(result, "p50");
  if (far.size > 0) {
    printTable(
      [...far].map(([workload, all]) => ({
        "far, p50 ms": workload,
        ...Object.fromEntries(all.map((result) => [result.name, p50(result)])),
      })),
    );
  }
  for (const [workload, all] of near) {
    const { peer, mercurius, floor, lean } = TARGETS[workload];
    beside(workload, all, PEERS, rate, Math.max, "a second", peer && { least: peer });
    beside(workload, all, ["mercurius"], rate, Math.max, "a second", mercurius && { least: mercurius });
    beside(workload, all, ["floor"], rate, Math.max, "a second", floor && { least: floor });
    if (lean) beside(workload, all, PEERS, (result) => result.peakMegabytes, Math.min, "MB", 1);
  }
  for (const [workload, all] of far) beside(`${workload} far`, all, PEERS, p50, Math.min, "ms", 1);
}

/** Pagebound against the best of `rivals`. */
function beside(
  label: string,
  all: readonly Result[],
  rivals: readonly string[],
  measure: (result: Result) => number,
  best: (...values: number[]) => number,
  unit: string,
  target: Parameters<typeof compare>[4],
): void {
  const ours = all.find(({ name }) => name === "pagebound");
  const others = all.filter(({ name }) => rivals.includes(name));
  const theirs = others.find((other) => measure(other) === best(...others.map(measure)));
  if (ours && theirs)
    compare(`${label}, pagebound : ${theirs.name}`, measure(ours), measure(theirs), unit, target);
}
