import { inTurn } from "../support/measure.js";
import { replay, type Exchange, type Round } from "../support/replay.js";
import type { ServerProcess } from "../support/server-process.js";
import type { Dialect, Question } from "./dialects.js";
import { Recording, type Page } from "./recording.js";
import type { Workload } from "./workloads.js";

/** A running server. */
export interface Entrant {
  readonly name: string;
  readonly server: ServerProcess;
  readonly dialect: Dialect;
}

export interface Schedule {
  readonly clients: number;
  readonly rounds: number;
  readonly seconds: number;
  readonly warmUpSeconds: number;
}

export interface Result {
  readonly name: string;
  readonly rounds: Round[];
  /** The server's, in all the rounds. */
  cpuSeconds: number;
}

/** Even a server whose requests take seconds gets this many rounds. */
const FEWEST_ROUNDS = 2;

/** `guide` is the Pagebound that finds the rows to start from. Those with its cursors take them as they are. */
export async function record(
  workload: Workload,
  lines: number,
  entrant: Entrant,
  guide = entrant,
): Promise<Recording> {
  const recording = new Recording(entrant.server, entrant.dialect);
  const aside = ({ server, dialect }: Entrant, question: Question): Promise<Page> =>
    new Recording(server, dialect).ask(question);
  const expected = await workload.record(recording, {
    lines,
    async cursorAfter(skipped, list) {
      const one = { ...list, first: 1, counted: false };
      const found = await aside(guide, { ...one, offset: skipped - 1 });
      const isPeer = !["pagebound", "extended", "floor"].includes(entrant.name);
      return (isPeer ? await aside(entrant, { ...one, only: found.edges[0]?.node }) : found).pageInfo
        .endCursor;
    },
  });
  if (recording.edges === expected) return recording;
  throw new Error(`${entrant.name} returned ${recording.edges} rows where ${expected} were due.`);
}

/**
 * Warms each server up, and then has them take turns at short rounds. The machine's speed changes from second to second,
 * so many short rounds meet more alike conditions than a few long ones.
 */
export async function race(
  entrants: readonly (Entrant & { readonly script: readonly Exchange[] })[],
  { clients, rounds, seconds, warmUpSeconds }: Schedule,
): Promise<Result[]> {
  const lanes = entrants.map((entrant) => ({ ...entrant, sent: 0, rounds: [] as Round[], cpuSeconds: 0 }));
  async function run(lane: (typeof lanes)[number], seconds: number): Promise<Round> {
    const round = await replay(lane.server, lane.script, { clients, seconds, from: lane.sent }).catch(
      (cause: Error) => {
        throw new Error(`${lane.name}: ${cause.message}`, { cause });
      },
    );
    lane.sent += round.requests;
    return round;
  }

  for (const lane of warmUpSeconds > 0 ? lanes : []) await run(lane, warmUpSeconds);
  for (let turn = 0; turn < rounds; turn++) {
    for (const lane of inTurn(lanes, turn)) {
      const spent = lane.rounds.reduce((sum, round) => sum + round.seconds, 0);
      if (turn >= FEWEST_ROUNDS && spent > 1.2 * rounds * seconds) continue;
      const before = await lane.server.usage();
      lane.rounds.push(await run(lane, seconds));
      lane.cpuSeconds += (await lane.server.usage()).cpuSeconds - before.cpuSeconds;
    }
  }
  return lanes;
}
