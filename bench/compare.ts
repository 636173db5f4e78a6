// Pagebound beside other servers, on one database and in one run. docs/performance.md has the method.
import { execFileSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { contenders, POOL_SIZE, type ContenderName } from "./compare/contenders.js";
import { onCopy, ownerOfBigOrder } from "./compare/databases.js";
import { atDistance } from "./compare/distance.js";
import { installPeers } from "./compare/install-peers.js";
import { race, record, type Entrant, type Result, type Schedule } from "./compare/race.js";
import { checkAgreement } from "./compare/recording.js";
import { printJson, printRatios, printWorkload, type WorkloadName } from "./compare/results.js";
import { FEWEST_LINES, workloads, type Workload } from "./compare/workloads.js";
import { someOf, wholeNumber } from "./support/flags.js";
import type { Exchange } from "./support/replay.js";
import { figure, printTable } from "./support/report.js";
import { openSeededStore } from "./support/seeded-store.js";

const { values: flags } = parseArgs({
  options: {
    workloads: { type: "string" },
    contenders: { type: "string" },
    distances: { type: "string" },
    lines: { type: "string", default: "1000000" },
    rounds: { type: "string", default: "12" },
    seconds: { type: "string", default: "0.4" },
    "warm-up": { type: "string", default: "8" },
    clients: { type: "string", default: "8" },
    json: { type: "boolean", default: false },
  },
});
const chosen = someOf("workloads", flags.workloads, Object.keys(workloads) as WorkloadName[]);
const timed = someOf("contenders", flags.contenders, Object.keys(contenders) as ContenderName[]);
const distances = someOf("distances", flags.distances, ["near", "far"]);
const lines = wholeNumber("lines", flags.lines, FEWEST_LINES);
const usual: Schedule = {
  rounds: wholeNumber("rounds", flags.rounds),
  seconds: Number(flags.seconds),
  warmUpSeconds: wholeNumber("warm-up", flags["warm-up"], 0),
  clients: wholeNumber("clients", flags.clients),
};
if (!(usual.seconds > 0)) throw new Error("--seconds must be a number above 0.");

const node = installPeers();
// V8 would take a server that waits for its turn as idle, and undo its warm-up to save memory.
const runtime = { node, nodeFlags: ["--no-memory-reducer"] };
const results = { near: new Map<WorkloadName, Result[]>(), far: new Map<WorkloadName, Result[]>() };
const workloadOf = (name: WorkloadName): Workload => workloads[name];

const store = await openSeededStore(lines);
try {
  console.error(
    `${figure(lines)} lines, ${usual.clients} clients, pools of ${POOL_SIZE}, ${usual.rounds} × ${usual.seconds} s.`,
    `Node ${execFileSync(node, ["--version"]).toString().trim()} on ${availableParallelism()} cores of ${cpus()[0]?.model}.`,
  );
  const reads = chosen.filter((name) => !workloadOf(name).writes);
  const bare = chosen.filter((name) => workloadOf(name).othersWithoutTriggers);
  const writes = chosen.filter((name) => !reads.includes(name) && !bare.includes(name));
  if (reads.length > 0) await measure(reads, store.url);
  if (writes.length + bare.length > 0) {
    await onCopy(store.url, async (copy) => {
      if (writes.length > 0) await measure(writes, copy);
      if (bare.length > 0)
        await onCopy(store.url, (theirs) => measure(bare, copy, theirs), { triggers: false });
    });
  }
  if (flags.json) printJson(results.near, results.far);
  else printRatios(results.near, results.far);
} finally {
  await store.close();
}

/** `bareUrl` is a copy of the database without Pagebound's triggers, for the others to write to. */
async function measure(names: WorkloadName[], url: string, bareUrl?: string): Promise<void> {
  const handle = await ownerOfBigOrder(url);
  /** The requests of each server in each workload, with the replies that were found to agree. */
  const scripts = new Map<string, readonly Exchange[]>();

  async function prepare(
    name: WorkloadName,
    [staff, ...others]: Entrant[],
  ): Promise<Parameters<typeof race>[0]> {
    const workload = workloadOf(name);
    const guide = staff as Entrant;
    const headers =
      (workload.asCustomer && (await guide.server.asCustomer?.(handle))) || guide.server.headers;
    const ours = { ...guide, server: { ...guide.server, headers, sendsKeys: workload.withKey } };
    const theirs = others.filter(
      (other) =>
        (other.name !== "floor" || !workload.withoutFloor) &&
        (other.name !== "extended" || workload.withExtended),
    );
    if (!scripts.has(`${name} pagebound`)) {
      const reference = await record(workload, lines, ours);
      scripts.set(`${name} pagebound`, reference.script);
      for (const other of theirs) {
        const recording = await record(workload, lines, other, guide);
        checkAgreement(reference, other.name, recording);
        scripts.set(`${name} ${other.name}`, recording.script);
      }
    }
    return [ours, ...theirs]
      .filter((entrant) => timed.includes(entrant.name as ContenderName))
      .map((entrant) => ({ ...entrant, script: scripts.get(`${name} ${entrant.name}`) ?? [] }));
  }

  async function timeAll(distance: "near" | "far", url: string, bareUrl?: string): Promise<void> {
    const entrants: Entrant[] = [];
    try {
      // Pagebound is the reference even when it is not timed.
      for (const name of new Set(["pagebound", ...timed] as const)) {
        if (name === "extended" && !names.some((each) => workloadOf(each).withExtended)) continue;
        const { start, dialect } = contenders[name];
        const server = await (bareUrl && name !== "pagebound"
          ? start(bareUrl, { ...runtime, settings: { WITHOUT_TRIGGERS: "1" } })
          : start(url, runtime));
        entrants.push({ name, dialect, server });
      }
      for (const [place, name] of names.entries()) {
        console.error(`Timing ${name}, ${distance}`);
        const lanes = await prepare(name, entrants);
        // After the first workload, most of a server's code is warm.
        const warmUpSeconds = usual.warmUpSeconds / (place === 0 ? 1 : 8);
        const near = { ...usual, clients: workloadOf(name).clients ?? usual.clients, warmUpSeconds };
        if (distance === "far" && place === 0)
          await race(lanes, { ...near, warmUpSeconds: warmUpSeconds / 2, rounds: 0 });
        const measured = await race(
          lanes,
          distance === "near" ? near : { clients: 1, rounds: 3, seconds: 0.3, warmUpSeconds: 0.3 },
        );
        results[distance].set(name, measured);
        if (distance === "near" && !flags.json) printWorkload(name, measured);
      }
      const peaks = await Promise.all(
        entrants.map(async ({ name, server }) => [name, (await server.usage()).peakMegabytes]),
      );
      if (distance === "near" && !flags.json)
        printTable([{ "peak MB": "in those", ...Object.fromEntries(peaks) }]);
    } finally {
      await Promise.all(entrants.map(({ server }) => server.stop()));
    }
  }

  if (distances.includes("near")) await timeAll("near", url, bareUrl);
  if (!distances.includes("far")) return;
  await atDistance(url, (far) => {
    const farBare = bareUrl && Object.assign(new URL(bareUrl), { port: new URL(far).port }).href;
    return timeAll("far", far, farBare);
  });
}
