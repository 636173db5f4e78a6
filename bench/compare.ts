import { execFileSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { contenders, POOL_SIZE, type ContenderName } from "./compare/contenders.js";
import { onCopy } from "./compare/databases.js";
import { atDistance } from "./compare/distance.js";
import { race, run, type Result } from "./compare/entrant.js";
import { withServers, type Prepare } from "./compare/heat.js";
import { installPeers } from "./compare/install-peers.js";
import { printJson, printRatios, printWorkload, type WorkloadName } from "./compare/results.js";
import { FEWEST_LINES, workloads, type Workload } from "./compare/workloads.js";
import { someOf, wholeNumber } from "./support/flags.js";
import { profile, PROFILE_FLAGS } from "./support/profile.js";
import { figure } from "./support/report.js";
import { openSeededStore } from "./support/seeded-store.js";

const PROFILE = { seconds: 5, entries: 25 };

const { values: flags } = parseArgs({
  options: {
    workloads: { type: "string" },
    contenders: { type: "string" },
    distances: { type: "string" },
    lines: { type: "string", default: "1000000" },
    rounds: { type: "string", default: "5" },
    seconds: { type: "string", default: "2" },
    "warm-up": { type: "string", default: "30" },
    clients: { type: "string", default: "8" },
    profile: { type: "boolean", default: false },
    json: { type: "boolean", default: false },
  },
});
const chosen = someOf("workloads", flags.workloads, Object.keys(workloads) as WorkloadName[]);
const timed = someOf("contenders", flags.contenders, Object.keys(contenders) as ContenderName[]);
const distances = someOf("distances", flags.distances, ["near", "far"]);
const lines = wholeNumber("lines", flags.lines, FEWEST_LINES);
const schedule = {
  rounds: wholeNumber("rounds", flags.rounds),
  seconds: wholeNumber("seconds", flags.seconds),
  warmUpSeconds: wholeNumber("warm-up", flags["warm-up"], 0),
  clients: wholeNumber("clients", flags.clients),
};

const node = installPeers();
// V8 would take a server that waits for its turn as idle, and undo its warm-up to save memory.
const nodeFlags = ["--no-memory-reducer", ...(flags.profile ? PROFILE_FLAGS : [])];
const field = { names: timed, lines, runtime: { node, nodeFlags } };
const store = await openSeededStore(lines);
try {
  console.error(
    `${figure(lines)} lines, ${schedule.clients} clients, pools of ${POOL_SIZE}, ${schedule.rounds} × ${schedule.seconds} s.`,
    `Node ${execFileSync(node, ["--version"]).toString().trim()} on ${availableParallelism()} cores of ${cpus()[0]?.model}.`,
  );
  const near = new Map<WorkloadName, Result[]>();
  for (const name of distances.includes("near") ? chosen : []) {
    console.error(`Timing ${name}`);
    const measured = await measureNear(name);
    near.set(name, measured);
    if (!flags.json) printWorkload(name, measured);
  }
  const far = distances.includes("far") ? await measureFar() : new Map<WorkloadName, Result[]>();
  if (flags.json) printJson(near, far);
  else printRatios(near, far);
} finally {
  await store.close();
}

/** On fresh servers, so that peak memory is this workload's alone. */
function measureNear(name: WorkloadName): Promise<Result[]> {
  const workload: Workload = workloads[name];
  const plan = workload.once ? { ...schedule, clients: 1, seconds: 0 } : schedule;
  return onServers(workload, store.url, async (prepare) => {
    const entrants = await prepare(workload);
    const results = await race(entrants, plan);
    const [first] = entrants;
    // In a round of its own, as sampling slows a server.
    if (flags.profile && first) {
      const round = (): Promise<unknown> => run(first, { ...plan, seconds: PROFILE.seconds });
      console.error(await profile(first.server.pid, `${name}.perf`, round, PROFILE.entries));
    }
    return results;
  });
}

/** One client's latency. Eight warm a server up, as one would take minutes to. */
function measureFar(): Promise<Map<WorkloadName, Result[]>> {
  const plan = { ...schedule, rounds: Math.min(schedule.rounds, 3), seconds: 1, clients: 1 };
  const results = new Map<WorkloadName, Result[]>();
  async function measure(names: readonly WorkloadName[], prepare: Prepare): Promise<void> {
    for (const [place, name] of names.entries()) {
      console.error(`Timing ${name}, far`);
      // After the first workload, most of the servers' code is warm.
      const warmUpSeconds = plan.warmUpSeconds / (place === 0 ? 1 : 5);
      results.set(
        name,
        await race(await prepare(workloads[name]), { ...plan, warmUpSeconds }, schedule.clients),
      );
    }
  }
  const writes = chosen.filter((name) => (workloads[name] as Workload).writes);
  const reads = chosen.filter((name) => !writes.includes(name));
  return atDistance(store.url, async (url) => {
    if (reads.length > 0) await withServers(url, field, (prepare) => measure(reads, prepare));
    for (const name of writes) await onServers(workloads[name], url, (prepare) => measure([name], prepare));
    return results;
  });
}

/** Starts the contenders on the database, or for a workload that writes, on a copy of it. */
function onServers<Value>(
  workload: Workload,
  url: string,
  work: (prepare: Prepare) => Promise<Value>,
): Promise<Value> {
  if (!workload.writes) return withServers(url, field, work);
  return onCopy(url, (copy) =>
    workload.othersWithoutTriggers
      ? onCopy(url, (withoutTriggers) => withServers(copy, { ...field, withoutTriggers }, work), {
          triggers: false,
        })
      : withServers(copy, field, work),
  );
}
