import { inTurn } from "../support/measure.js";
import { replay, type Load, type Round } from "../support/replay.js";
import type { ServerProcess } from "../support/server-process.js";
import type { Dialect, Question } from "./dialects.js";
import { Recording, type Page } from "./recording.js";
import type { Workload } from "./workloads.js";

/** A rate is level when a stretch of this length is not this much faster than the one before. A shorter one is mostly noise. */
const LEVEL = { rise: 1.02, seconds: 5 };

/** A running server, before a workload. */
export interface Entrant {
  readonly name: string;
  readonly server: ServerProcess;
  readonly dialect: Dialect;
  readonly lines: number;
}

export interface Recorded extends Entrant {
  readonly recording: Recording;
}

export interface Result {
  readonly name: string;
  readonly rounds: Round[];
  readonly peakMegabytes: number;
}

export interface Schedule extends Load {
  readonly rounds: number;
  /** At most. */
  readonly warmUpSeconds: number;
}

/** `guide` is the Pagebound that finds the rows to start from. The floor takes its cursors as they are. */
export async function record(workload: Workload, entrant: Entrant, guide = entrant): Promise<Recorded> {
  const recording = new Recording(entrant.server, entrant.dialect);
  const aside = ({ server, dialect }: Entrant, question: Question): Promise<Page> =>
    new Recording(server, dialect).ask(question);
  const expected = await workload.record(recording, {
    lines: entrant.lines,
    async cursorAfter(skipped, list) {
      const one = { ...list, first: 1, counted: false };
      const found = await aside(guide, { ...one, offset: skipped - 1 });
      const isPeer = entrant !== guide && entrant.name !== "floor";
      return (isPeer ? await aside(entrant, { ...one, only: found.edges[0]?.node }) : found).pageInfo
        .endCursor;
    },
  });
  if (recording.edges === expected) return { ...entrant, recording };
  throw new Error(`${entrant.name} returned ${recording.edges} rows where ${expected} were due.`);
}

/** Warms each server up, then times them in alternating rounds. */
export async function race(
  entrants: readonly Recorded[],
  schedule: Schedule,
  warmingClients = schedule.clients,
): Promise<Result[]> {
  for (const entrant of entrants) await warmUp(entrant, warmingClients, schedule.warmUpSeconds);
  const timed = entrants.map((entrant) => ({ entrant, rounds: [] as Round[] }));
  for (let round = 0; round < schedule.rounds; round++) {
    for (const { entrant, rounds } of inTurn(timed, round)) rounds.push(await run(entrant, schedule));
  }
  return Promise.all(
    timed.map(async ({ entrant: { name, server }, rounds }) => {
      const { peakMegabytes } = await server.usage();
      return { name, rounds, peakMegabytes };
    }),
  );
}

async function warmUp(entrant: Recorded, clients: number, mostSeconds: number): Promise<void> {
  const end = performance.now() + 1000 * mostSeconds;
  for (let before = 0, left = mostSeconds; left > 0; left = (end - performance.now()) / 1000) {
    const { perSecond } = await run(entrant, { clients, seconds: Math.min(left, LEVEL.seconds) });
    if (perSecond < before * LEVEL.rise) return;
    before = perSecond;
  }
}

export function run({ name, server, recording }: Recorded, load: Load): Promise<Round> {
  return replay(server, recording.script, load).catch((cause: Error) => {
    throw new Error(`${name}: ${cause.message}`, { cause });
  });
}
