import type { OperationVariables, TypedDocumentNode } from "@apollo/client";
import { useApolloClient } from "@apollo/client/react";
import { useEffect, useEffectEvent } from "react";
import { repeat, throttleTime } from "rxjs";

/** In a busy shop, the page is read again no more often than this. */
const LEAST_GAP_MS = 1000;
/** For a subscription that the server has ended or had no room for. The socket reconnects by itself. */
const ASK_AGAIN_MS = 30_000;

/** Subscribes while there are variables. The first result comes at once, and another whenever it differs. */
export function useLive<Data, Variables extends OperationVariables>(
  query: TypedDocumentNode<Data, Variables>,
  variables: NoInfer<Variables> | undefined,
  onResult: (data: Data, isFirst: boolean) => void,
): void {
  const client = useApolloClient();
  const tell = useEffectEvent(onResult);
  const subscribe = useEffectEvent(() => {
    if (!variables) return undefined;
    let results = 0;
    return client
      .subscribe({ query, variables, fetchPolicy: "no-cache" })
      .pipe(repeat({ delay: ASK_AGAIN_MS }), throttleTime(LEAST_GAP_MS, undefined, { trailing: true }))
      .subscribe(({ data }) => data && tell(data, results++ === 0));
  });
  const key = JSON.stringify(variables);
  useEffect(() => {
    const subscription = subscribe();
    return () => subscription?.unsubscribe();
  }, [client, key]);
}
