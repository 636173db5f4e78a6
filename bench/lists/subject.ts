import type { Fill } from "./store.js";

/** Sends a document and gives the reply's data. It throws on any error. */
export type Ask = <Data = unknown>(query: string, variables?: object) => Promise<Data>;

/** What a request's arguments are drawn from. */
export interface Dice {
  readonly rows: number;
  /** A whole number from 1 to `most`. */
  upTo(most: number): number;
  pick<T>(values: readonly T[]): T;
}

export interface Request {
  readonly name: string;
  /** The most that it may cost, in first pages. Without it the request is known to scan, and is only reported. */
  readonly most?: number;
  /** Makes the function that is timed. That gives how many rows matched, if it counted them. */
  prepare(ask: Ask, dice: Dice): Send | Promise<Send>;
}

export type Send = () => Promise<number | undefined>;

/** A large list, and what is asked of it. */
export interface Subject {
  readonly name: string;
  readonly fill: Fill;
  /** Set if the requests come with this customer's token. */
  readonly customer?: string;
  readonly firstPage: Request;
  readonly requests: readonly Request[];
  /** Goes before every request, so that no answer can come from the one before. */
  write(ask: Ask, dice: Dice): Promise<unknown>;
}

export const JUMP_OR_COUNT = 5;
export const FILTER = 20;
export const TOTALS = 30;
export const PAGE_SIZE = 50;

export function request(
  name: string,
  most: number | undefined,
  query: string,
  variables: (dice: Dice) => object = () => ({}),
): Request {
  return { name, most, prepare: (ask, dice) => () => ask(query, variables(dice)).then(countIn) };
}

/** Any page of a list that has this share of the rows, either way round. */
export function jumpBy(field: string, share = 1): (dice: Dice) => object {
  return (dice) => ({
    page: dice.upTo((share * dice.rows) / PAGE_SIZE),
    orderBy: [{ field, direction: dice.pick(["ASC", "DESC"]), nulls: dice.pick(["FIRST", "LAST"]) }],
  });
}

export function ordersQuery(more = ""): string {
  return `query ($page: Int, $orderBy: [OrderSort!], $filter: OrderFilter) {
    orders(first: ${PAGE_SIZE}, page: $page, orderBy: $orderBy, filter: $filter) {
      ${more} pageInfo { hasNextPage endCursor } nodes { id number status placedAt total customer { name } } } }`;
}

function countIn(data: unknown): number | undefined {
  if (typeof data !== "object" || data === null) return undefined;
  return "totalCount" in data ? Number(data.totalCount) : countIn(Object.values(data)[0]);
}

/** Seeded, so that every run asks the same. */
export function diceFor(rows: number): Dice {
  let state = 20_000;
  const upTo = (most: number): number => {
    state = (state * 48_271) % 2_147_483_647;
    return 1 + Math.floor((state / 2_147_483_647) * Math.floor(most));
  };
  return { rows, upTo, pick: <T>(values: readonly T[]) => values[upTo(values.length) - 1] as T };
}
