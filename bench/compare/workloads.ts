import type { LinesQuestion, Question } from "./dialects.js";
import type { Recording } from "./recording.js";

export interface Subject {
  /** In BIG-1. */
  readonly lines: number;
  /** The server's cursor of the line that ends the first `skipped`. Fetching it is not timed. */
  cursorAfter(skipped: number, sort: LinesQuestion): Promise<string>;
}

export interface Workload {
  /** Asks what is to be timed, and returns how many edges must have come back. */
  record(recording: Recording, subject: Subject): Promise<number>;
  /** One client makes the requests once in each round. */
  readonly once?: boolean;
}

/** Enough for every workload to get full pages. */
export const FEWEST_LINES = 1000;
const DEPTH = 0.9;
/** Page 19,980 of 20,000. */
const JUMP_THOUSANDTHS = 999;

export const workloads = {
  page: deep({}),
  nested: single(50, () => ({ orders: 50, linesOfEach: 10 })),
  sorted: deep({ dearestFirst: true }),
  count: single(50, () => ({ first: 50, counted: true })),
  jump: single(50, ({ lines }) => ({
    first: 50,
    offset: (Math.floor((lines * JUMP_THOUSANDTHS) / 1000 / 50) - 1) * 50,
  })),
  walk: {
    once: true,
    async record(recording, { lines }) {
      let { pageInfo } = await recording.ask({ first: 1000 });
      while (pageInfo.hasNextPage && recording.edges <= lines) {
        ({ pageInfo } = await recording.ask({ first: 1000, after: pageInfo.endCursor }));
      }
      return lines;
    },
  },
} satisfies Record<string, Workload>;

export function single(
  edges: number,
  question: (subject: Subject) => Question | Promise<Question>,
): Workload {
  return {
    async record(recording, subject) {
      await recording.ask(await question(subject));
      return edges;
    },
  };
}

function deep(sort: LinesQuestion): Workload {
  return single(100, async ({ lines, cursorAfter }) => ({
    ...sort,
    first: 100,
    after: await cursorAfter(Math.floor(lines * DEPTH), sort),
  }));
}
