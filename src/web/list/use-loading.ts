import type { TypedDocumentNode } from "@apollo/client";
import { useApolloClient } from "@apollo/client/react";
import { useEffect, useEffectEvent, useState } from "react";
import { extended, pagingFor, type Connection, type Paging, type Range, type Run } from "./run.js";

const NONE: Connection<never> = { edges: [], pageInfo: { hasNextPage: false, hasPreviousPage: false } };

/** The variables of a query that a list can page through. */
export type Paged = { readonly [Name in keyof Paging]: Paging[Name] | null };

export interface Source<Row, Data, Variables extends Paged> {
  readonly query: TypedDocumentNode<Data, Variables>;
  /** Other values make another list. */
  readonly variables: NoInfer<Omit<Variables, keyof Paging>>;
  readonly connection: (data: Data) => Connection<Row> | undefined;
  /** When this changes, the rows are read again and the place is kept. */
  readonly revision?: number;
}

export interface Loaded<Row> extends Run<Row> {
  /** The variables that it was read with. */
  readonly list: string;
  readonly revision: number | undefined;
}

interface Progress {
  readonly isLoading: boolean;
  readonly error: unknown;
  readonly retry: () => void;
}

/** Grows the run, a request at a time, until it holds the wanted rows. A request that is no longer needed is aborted. */
export function useLoading<Row, Data, Variables extends Paged>(
  { query, variables, connection, revision }: Source<Row, Data, Variables>,
  [run, setRun]: readonly [Loaded<Row> | undefined, (run: Loaded<Row>) => void],
  wanted: Range | undefined,
): Progress {
  const client = useApolloClient();
  const list = JSON.stringify(variables);
  const current = run?.list === list && run.revision === revision ? run : undefined;
  // A failure stands until the user asks for something else. Showing it changes how many rows fit, which must not count.
  const asked = JSON.stringify([list, revision, wanted?.from]);
  const [failure, setFailure] = useState<{ asked: string; error: unknown }>();
  if (failure && failure.asked !== asked) setFailure(undefined);
  const fail = useEffectEvent((error: unknown) => setFailure({ asked, error }));
  const paging = wanted && !failure ? pagingFor(current, wanted) : undefined;
  const request = JSON.stringify([list, revision, paging]);

  const load = useEffectEvent((signal: AbortSignal) => {
    if (!paging) return;
    client
      .query({
        query,
        variables: { ...variables, ...paging } as Variables,
        fetchPolicy: "no-cache",
        context: { fetchOptions: { signal }, queryDeduplication: false },
      })
      .then(({ data }) => {
        const page = (data && connection(data)) || NONE;
        if (!signal.aborted) setRun({ ...extended(current, paging, page), list, revision });
      })
      .catch((error: unknown) => {
        if (!signal.aborted) fail(error);
      });
  });
  useEffect(() => {
    const controller = new AbortController();
    load(controller.signal);
    return () => controller.abort();
  }, [request]);

  return {
    isLoading: !failure && (!wanted || paging !== undefined),
    error: failure?.error,
    retry: () => setFailure(undefined),
  };
}
