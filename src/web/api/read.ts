import type { OperationVariables, TypedDocumentNode } from "@apollo/client";
import { useApolloClient, useQuery } from "@apollo/client/react";
import { OperationTypeNode, visit } from "graphql";
import { useEffect, useEffectEvent, useState } from "react";
import { repeat, throttleTime } from "rxjs";

/** In a busy shop, the page is read again no more often than this. */
const LEAST_GAP_MS = 1000;
/** For a subscription that the server has ended or had no room for. The socket reconnects by itself. */
const ASK_AGAIN_MS = 30_000;

/** Sends a query as a subscription, while there are variables. The first result comes at once, and another whenever it differs. */
export function useLive<Data, Variables extends OperationVariables>(
  query: TypedDocumentNode<Data, Variables>,
  variables: NoInfer<Variables> | undefined,
  onResult: (data: Data, isFirst: boolean) => unknown,
): void {
  const client = useApolloClient();
  const tell = useEffectEvent(onResult);
  const subscribe = useEffectEvent(() => {
    if (!variables) return undefined;
    const operation = OperationTypeNode.SUBSCRIPTION;
    const subscription: typeof query = visit(query, {
      OperationDefinition: { leave: (node) => ({ ...node, operation }) },
    });
    let results = 0;
    return client
      .subscribe({ query: subscription, variables, fetchPolicy: "no-cache" })
      .pipe(repeat({ delay: ASK_AGAIN_MS }), throttleTime(LEAST_GAP_MS, undefined, { trailing: true }))
      .subscribe(({ data }) => data && tell(data, results++ === 0));
  });
  const key = JSON.stringify(variables);
  useEffect(() => {
    const subscription = subscribe();
    return () => subscription?.unsubscribe();
  }, [client, key]);
}

export interface Reading<Data = unknown> {
  /** It stays while it is read again, and if that fails. */
  readonly data: Data | undefined;
  readonly loading: boolean;
  readonly error?: unknown;
  /** Reads again. A failure comes back as `error`. */
  readonly reload: () => Promise<void>;
}

/** Runs a query, and if it `isLive`, again whenever its result would differ. */
export function useRead<Data, Variables extends OperationVariables>(
  query: TypedDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
  { isLive = false } = {},
): Reading<Data> {
  const { data: fresh, loading, error, refetch } = useQuery(query, { variables });
  // Apollo's own `previousData` does not outlast a failure that is followed by a new token.
  const [data, keep] = useState(fresh);
  if (fresh && fresh !== data) keep(fresh);
  async function reload(): Promise<void> {
    await refetch().catch(() => {});
  }
  // The subscription's own result may be older than what was read after a save.
  useLive(query, isLive && data ? variables : undefined, (now) => isSame(now, data) || reload());
  return { data, loading, error, reload };
}

/** For results of one selection, whose keys come in one order. */
export function isSame(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}
