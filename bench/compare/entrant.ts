import { inTurn } from "../support/measure.js";
import { replay, type Load, type Round } from "../support/replay.js";
import type { ServerProcess } from "../support/server-process.js";
import type { Dialect } from "./dialects.js";
import { Recording } from "./recording.js";
import type { Workload } from "./workloads.js";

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
  readonly warmUpSeconds: number;
}

/** `guide` is where cursors to start from are fetched. */
export async function record(workload: Workload, entrant: Entrant, guide = entrant): Promise<Recorded> {
  const recording = new Recording(entrant.server, entrant.dialect);
  const expected = await workload.record(recording, {
    lines: entrant.lines,
    async cursorAfter(skipped, sort) {
      const page = await new Recording(guide.server, guide.dialect).ask({
        ...sort,
        first: 1,
        offset: skipped - 1,
      });
      return page.pageInfo.endCursor;
    },
  });
  if (recording.edges === expected) return { ...entrant, recording };
  throw new Error(`${entrant.name} returned ${recording.edges} rows where ${expected} were due.`);
}

/** Warms each server up, then times them in alternating rounds. */
export async function race(entrants: readonly Recorded[], schedule: Schedule): Promise<Result[]> {
  if (schedule.warmUpSeconds > 0) {
    for (const entrant of entrants) await run(entrant, { ...schedule, seconds: schedule.warmUpSeconds });
  }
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

export function run({ name, server, recording }: Recorded, load: Load): Promise<Round> {
  return replay(server, recording.script, load).catch((cause: Error) => {
    throw new Error(`${name}: ${cause.message}`, { cause });
  });
}
