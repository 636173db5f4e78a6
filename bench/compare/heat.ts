import type { ServerOptions } from "../support/server-process.js";
import { checkAgreement } from "./agreement.js";
import { contenders, type ContenderName } from "./contenders.js";
import { ownerOfBigOrder } from "./databases.js";
import { record, type Entrant, type Recorded } from "./entrant.js";
import type { Workload } from "./workloads.js";

export interface Field {
  readonly names: readonly ContenderName[];
  readonly lines: number;
  /** The Node that all run on. */
  readonly runtime: Pick<ServerOptions, "node" | "nodeFlags">;
  /** A copy of the database without Pagebound's triggers, for the others to write to. */
  readonly withoutTriggers?: string;
}

/** Has each contender answer a workload, checks that they agree, and gives those that are to be timed. */
export type Prepare = (workload: Workload) => Promise<Recorded[]>;

/** Starts the contenders on one database, for as long as `work` runs. */
export async function withServers<Result>(
  url: string,
  { names, lines, runtime, withoutTriggers }: Field,
  work: (prepare: Prepare) => Promise<Result>,
): Promise<Result> {
  const entrants: Entrant[] = [];

  async function prepare(workload: Workload): Promise<Recorded[]> {
    const [staff, ...others] = entrants as [Entrant, ...Entrant[]];
    const headers = workload.asCustomer && (await staff.server.asCustomer?.(await ownerOfBigOrder(url)));
    const ours = await record(workload, headers ? { ...staff, server: { ...staff.server, headers } } : staff);
    const timed = workload.withKey ? { ...ours, server: { ...ours.server, sendsKeys: true } } : ours;
    const theirs = [];
    for (const other of others)
      if (other.name !== "floor" || !workload.withoutFloor) theirs.push(await record(workload, other, staff));
    checkAgreement(ours, theirs);
    return names.includes("pagebound") ? [timed, ...theirs] : theirs;
  }

  try {
    // Pagebound is the reference even when it is not timed.
    for (const name of new Set(["pagebound", ...names] as const)) {
      const { start, dialect } = contenders[name];
      const server = await (withoutTriggers && name !== "pagebound"
        ? start(withoutTriggers, { ...runtime, settings: { WITHOUT_TRIGGERS: "1" } })
        : start(url, runtime));
      entrants.push({ name, dialect, lines, server });
    }
    return await work(prepare);
  } finally {
    await Promise.all(entrants.map(({ server }) => server.stop()));
  }
}
