import { execFileSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { checkAgreement } from "./compare/agreement.js";
import { contenders, POOL_SIZE, type ContenderName } from "./compare/contenders.js";
import { race, record, run, type Entrant, type Recorded, type Result } from "./compare/entrant.js";
import { installPeers } from "./compare/install-peers.js";
import { printJson, printRatios, printWorkload, type WorkloadName } from "./compare/results.js";
import { FEWEST_LINES, workloads, type Workload } from "./compare/workloads.js";
import { someOf, wholeNumber } from "./support/flags.js";
import { topEntries } from "./support/profile.js";
import type { Load } from "./support/replay.js";
import { figure } from "./support/report.js";
import { openSeededStore } from "./support/seeded-store.js";

const PROFILE_ENTRIES = 25;

const { values: flags } = parseArgs({
  options: {
    workloads: { type: "string" },
    contenders: { type: "string" },
    lines: { type: "string", default: "1000000" },
    rounds: { type: "string", default: "5" },
    seconds: { type: "string", default: "2" },
    "warm-up": { type: "string", default: "12" },
    clients: { type: "string", default: "8" },
    profile: { type: "boolean", default: false },
    json: { type: "boolean", default: false },
  },
});
const chosen = someOf("workloads", flags.workloads, Object.keys(workloads) as WorkloadName[]);
const timed = someOf("contenders", flags.contenders, Object.keys(contenders) as ContenderName[]);
const lines = wholeNumber("lines", flags.lines, FEWEST_LINES);
const schedule = {
  rounds: wholeNumber("rounds", flags.rounds),
  seconds: wholeNumber("seconds", flags.seconds),
  warmUpSeconds: wholeNumber("warm-up", flags["warm-up"], 0),
  clients: wholeNumber("clients", flags.clients),
};

const node = installPeers();
const store = await openSeededStore(lines);
try {
  console.error(
    `${figure(lines)} lines, ${schedule.clients} clients, pools of ${POOL_SIZE}, ${schedule.rounds} × ${schedule.seconds} s.`,
    `Node ${execFileSync(node, ["--version"]).toString().trim()} on ${availableParallelism()} cores of ${cpus()[0]?.model}.`,
  );
  const results = new Map<WorkloadName, Result[]>();
  for (const name of chosen) {
    console.error(`Timing ${name}`);
    const measured = await measure(name);
    results.set(name, measured);
    if (!flags.json) printWorkload(name, measured);
  }
  if (flags.json) printJson(results);
  else printRatios(results);
} finally {
  await store.close();
}

/** On fresh servers, so that peak memory is this workload's alone. */
async function measure(name: WorkloadName): Promise<Result[]> {
  const workload: Workload = workloads[name];
  const started: Entrant[] = [];
  const start = async (name: ContenderName): Promise<Entrant> => {
    const { start, dialect } = contenders[name];
    const entrant = { name, dialect, lines, server: await start(store.url, node) };
    started.push(entrant);
    return entrant;
  };
  try {
    // Pagebound is the reference even when it is not timed, and the floor takes its cursors.
    const ours = await record(workload, await start("pagebound"));
    const others: Recorded[] = [];
    for (const other of timed.filter((name) => name !== "pagebound")) {
      others.push(await record(workload, await start(other), other === "floor" ? ours : undefined));
    }
    checkAgreement(ours, others);

    // Recording a walk has warmed its server up.
    const plan = workload.once ? { ...schedule, clients: 1, seconds: 0, warmUpSeconds: 0 } : schedule;
    const results = await race(timed.includes("pagebound") ? [ours, ...others] : others, plan);
    if (flags.profile) await profile(ours, plan, `${name}.cpuprofile`);
    return results;
  } finally {
    await Promise.all(started.map(({ server }) => server.stop()));
  }
}

/** In a round of its own, as profiling slows a server. */
async function profile(entrant: Recorded, load: Load, file: string): Promise<void> {
  await entrant.server.profile(file, () => run(entrant, load));
  console.error(`\n${file}\n${await topEntries(file, PROFILE_ENTRIES)}`);
}
