import type { OperationVariables, TypedDocumentNode } from "@apollo/client";
import { useApolloClient } from "@apollo/client/react";
import { useRef } from "react";

/**
 * A mutation that is safe to try again. The same variables keep their Idempotency-Key until they succeed, so if only
 * the reply was lost, the server repeats the reply and not the change.
 */
export function useWrite<Data, Variables extends OperationVariables>(
  mutation: TypedDocumentNode<Data, Variables>,
): (variables: Variables) => Promise<void> {
  const client = useApolloClient();
  const unanswered = useRef(new Map<string, string>());

  return async (variables) => {
    const request = JSON.stringify(variables);
    // randomUUID is missing on plain HTTP.
    const key = unanswered.current.get(request) ?? crypto.getRandomValues(new Uint32Array(4)).join("-");
    unanswered.current.set(request, key);
    await client.mutate({
      mutation,
      variables,
      fetchPolicy: "no-cache",
      context: { headers: { "idempotency-key": key } },
    });
    unanswered.current.clear();
  };
}
