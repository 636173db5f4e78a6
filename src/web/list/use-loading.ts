import type { ApolloClient, TypedDocumentNode } from "@apollo/client";
import { useApolloClient, useReactiveVar } from "@apollo/client/react";
import { useEffect, useEffectEvent, useState } from "react";
import { isSame, useLive } from "../api/read.js";
import { sessionVar } from "../api/session.js";
import { extended, pagingFor, reread, widened, type Connection, type Paging, type Run } from "./run.js";
import type { Scroll } from "./use-scroll.js";

/** Rows loaded beyond either edge of the screen. */
const AHEAD = 30;

const NONE: Connection<never> = { edges: [], pageInfo: { hasNextPage: false, hasPreviousPage: false } };

/** The variables of a query that a list can page through. */
export type Paged = { readonly [Name in keyof Paging]: Paging[Name] | null };

export interface Source<Row, Data, Variables extends Paged> {
  readonly query: TypedDocumentNode<Data, Variables>;
  /** Other values make another list. */
  readonly variables: NoInfer<Omit<Variables, keyof Paging>>;
  readonly connection: (data: Data) => Connection<Row> | undefined;
  /** When this changes, the rows are read again, and those in sight stay where they are. */
  readonly revision?: number;
  /** When this changes, the list is opened afresh at the place in the URL. */
  readonly opening?: number;
}

export interface Loaded<Row> extends Run<Row> {
  /** Which list it is of, as `keyOf` gives it. */
  readonly list: string;
  readonly revision: number | undefined;
}

interface Progress {
  readonly isLoading: boolean;
  readonly error: unknown;
  readonly retry: () => void;
}

export function keyOf({ variables, opening }: { variables: unknown; opening?: number }): string {
  return JSON.stringify([variables, opening]);
}

export async function readPage<Row, Data, Variables extends Paged>(
  client: ApolloClient,
  { query, variables, connection }: Source<Row, Data, Variables>,
  page: Paging & { readonly filter?: object; readonly around?: string },
  signal?: AbortSignal,
): Promise<Connection<Row>> {
  const context = { fetchOptions: { signal } };
  const { data } = await client.query({ query, variables: { ...variables, ...page } as Variables, context });
  signal?.throwIfAborted();
  return (data && connection(data)) || NONE;
}

/** Grows the run, a request at a time, until it holds the rows around those in sight. A request that is no longer needed is aborted. */
export function useLoading<Row, Data, Variables extends Paged>(
  source: Source<Row, Data, Variables>,
  [run, setRun]: readonly [Loaded<Row> | undefined, (run: Loaded<Row>) => void],
  scroll: Pick<Scroll, "from" | "to" | "isJumping" | "shift">,
): Progress {
  const { revision } = source;
  const client = useApolloClient();
  const list = keyOf(source);
  const current = run?.list === list ? run : undefined;
  const wanted = scroll.isJumping ? undefined : widened(scroll, AHEAD);
  // A failure stands until the user asks for something else. Showing it changes how many rows fit, which must not count.
  const asked = JSON.stringify([list, revision, wanted?.from, useReactiveVar(sessionVar).token]);
  const [failure, setFailure] = useState<{ asked: string; error: unknown }>();
  if (failure && failure.asked !== asked) setFailure(undefined);
  const fail = useEffectEvent((error: unknown) => setFailure({ asked, error }));
  const shift = useEffectEvent(scroll.shift);

  const paging = wanted && !failure ? pagingFor(current, wanted) : undefined;
  const stale = wanted && !failure && !paging && current?.revision !== revision ? current : undefined;
  // The newest revision is no part of this, or a stream of changes would abort every reading.
  const request = JSON.stringify([list, paging, stale && [stale.revision]]);

  const load = useEffectEvent(async (signal: AbortSignal) => {
    const read = (page: Paging): Promise<Connection<Row>> => readPage(client, source, page, signal);
    if (paging) {
      const grown = extended(current, paging, await read(paging));
      setRun({ ...grown, list, revision: paging.lands ? revision : current?.revision });
    } else if (stale) {
      const fresh = await reread(stale, scroll, AHEAD, read);
      setRun({ ...fresh.run, list, revision });
      shift(fresh.shift);
    }
  });
  useEffect(() => {
    const controller = new AbortController();
    load(controller.signal).catch((error: unknown) => controller.signal.aborted || fail(error));
    return () => controller.abort();
  }, [request]);

  return {
    isLoading: !failure && (!wanted || paging !== undefined || stale !== undefined),
    error: failure?.error,
    retry: () => setFailure(undefined),
  };
}

/** The rows that are watched start at a multiple of this, so that scrolling seldom needs another subscription. */
const BLOCK = 25;

/** Subscribes to the count and to the rows around `top`, and tells when they are no longer those of the run. */
export function useWatch<Row, Data, Variables extends Paged>(
  { query, variables, connection, revision }: Source<Row, Data, Variables>,
  run: Run<Row> | undefined,
  top: number,
  onChange: () => void,
): void {
  const offset = top - (top % BLOCK) - (run?.start ?? 0);
  const after = run?.edges[offset - 1]?.cursor;
  const isLoaded = run && (after !== undefined || top < BLOCK);
  // Where a revision tells of a new count, the subscription need not count.
  const watched = { ...variables, after, first: 3 * BLOCK, lands: revision === undefined };
  useLive(query, isLoaded ? (watched as Variables) : undefined, (data, isFirst) => {
    const { edges, totalCount = run?.total } = connection(data) ?? NONE;
    // The first result is news only if something changed between our reading and our subscribing.
    const differs = edges.some((edge, index) => !isSame(edge, run?.edges[offset + index] ?? edge));
    if (!isFirst || differs || totalCount !== run?.total) onChange();
  });
}
