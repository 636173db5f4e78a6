import type { ListQuestion, Question } from "./dialects.js";
import type { Recording } from "./recording.js";

export interface Subject {
  /** In BIG-1. */
  readonly lines: number;
  /** The server's cursor of the row that ends the first `skipped`. Fetching it is not timed. */
  cursorAfter(skipped: number, list: ListQuestion): Promise<string>;
}

export interface Workload {
  /** Asks what is to be timed, and returns how many edges must have come back. */
  record(recording: Recording, subject: Subject): Promise<number>;
  /** How many clients send it, if not the usual number. */
  readonly clients?: number;
  /** Pagebound gets the token of BIG-1's customer. The others check no caller in any workload. */
  readonly asCustomer?: boolean;
  /** It runs on a copy of the database. */
  readonly writes?: boolean;
  /** Pagebound gets an Idempotency-Key with each request. The others have no such thing. */
  readonly withKey?: boolean;
  /** The others write to tables without Pagebound's triggers, as they would in a database of their own. */
  readonly othersWithoutTriggers?: boolean;
  /** The floor has no statement for it. */
  readonly withoutFloor?: boolean;
  /** A Pagebound with an added field takes part too. */
  readonly withExtended?: boolean;
}

/** Enough for every workload to get full pages. */
export const FEWEST_LINES = 1000;
/** Of the demo's orders, those that are drawn from. */
const ORDERS = 10_000;
export const SKU = "BENCH-1";

const page = afterCursors(200, { first: 100 });
const addLine = {
  ...drawn(1000, 1, (share) => ({ orderId: 2 + Math.floor(share * (ORDERS - 1)), sku: SKU, quantity: 3 })),
  writes: true,
};

export const workloads = {
  // First, as it sends the most requests, and so warms every server up the soonest.
  small: { ...afterCursors(200, { first: 10 }), withExtended: true },
  page: { ...page, withExtended: true },
  nested: afterCursors(32, { first: 50, linesOfEach: 10 }),
  sorted: afterCursors(64, { first: 100, dearestFirst: true }),
  count: afterCursors(32, { first: 50, counted: true }),
  jump: jumps({}),
  walk: {
    clients: 1,
    async record(recording, { lines }) {
      let { pageInfo } = await recording.ask({ first: 1000 });
      while (pageInfo.hasNextPage && recording.edges <= lines) {
        ({ pageInfo } = await recording.ask({ first: 1000, after: pageInfo.endCursor }));
      }
      return lines;
    },
  },
  customer: { ...page, asCustomer: true },
  sortedJump: { ...jumps({ dearestFirst: true, counted: true }), withoutFloor: true },
  addLine,
  addLineKeyed: { ...addLine, withKey: true },
  addLineBare: { ...addLine, othersWithoutTriggers: true, withoutFloor: true },
} satisfies Record<string, Workload>;

/** Asks `count` questions, each about a share from 0 to 1: one at random from each equal stretch, the same in every run. */
export function drawn(
  count: number,
  edges: number,
  question: (share: number, subject: Subject) => Question | Promise<Question>,
): Workload {
  return {
    async record(recording, subject) {
      // Park and Miller's generator.
      let state = 20_000;
      const random = (): number => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
      const shares = Array.from({ length: count }, (_, at) => [random(), (at + random()) / count] as const);
      for (const [, share] of shares.sort(([a], [b]) => a - b))
        await recording.ask(await question(share, subject));
      return count * edges;
    },
  };
}

function afterCursors(count: number, list: ListQuestion & { first: number }): Workload {
  return drawn(count, list.first, async (share, { lines, cursorAfter }) => {
    const rows = list.linesOfEach ? ORDERS : lines;
    return { ...list, after: await cursorAfter(1 + Math.floor(share * (rows - list.first - 1)), list) };
  });
}

function jumps(list: ListQuestion): Workload {
  return drawn(16, 50, (share, { lines }) => ({
    ...list,
    first: 50,
    offset: 50 * (1 + Math.floor(share * (Math.floor(lines / 50) - 1))),
  }));
}
