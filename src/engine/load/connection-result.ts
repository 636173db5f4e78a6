import type { SQL } from "drizzle-orm";

export interface Edge<Node> {
  readonly cursor: string;
  readonly node: Node;
}

export interface PageInfoValues {
  readonly hasNextPage: boolean;
  readonly hasPreviousPage: boolean;
  readonly startCursor: string | null;
  readonly endCursor: string | null;
}

export interface PageNumbers {
  readonly pageSize: number;
  readonly pageCount: number;
  readonly currentPage: number;
  /** Rows before the first edge. */
  readonly offset: number;
  /** Page numbers around the current page. */
  window(size?: number): number[];
}

export interface Interval {
  readonly after: string | null;
  readonly before: string | null;
  readonly count: number;
}

/** The value of a connection field. Nothing is read until one of these is called. */
export interface ConnectionResult<Node> {
  edges(): Promise<Edge<Node>[]>;
  nodes(): Promise<Node[]>;
  totalCount(upTo?: number | null): Promise<number>;
  /**
   * Runs a SELECT of your own over the connection's rows, which `rows` is the condition for, and
   * gives each result row as an array. Calls with the same function, or the same `key`, are batched.
   */
  aggregate(select: (rows: SQL) => SQL, key?: string): Promise<(readonly unknown[])[]>;
}

/** With the rest of what GraphQL offers, for a caller without it. */
export interface WholeConnectionResult<Node> extends ConnectionResult<Node> {
  pageInfo(): Promise<PageInfoValues>;
  pagination(): Promise<PageNumbers>;
  intervals(size: number): Promise<Interval[]>;
}
