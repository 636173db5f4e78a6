import type { ApolloClient, OperationVariables, TypedDocumentNode } from "@apollo/client";
import { codeOf, explain, Explained, isUnanswered } from "./explain.js";

const LONGEST_PAUSE_MS = 8000;

/** The server gives these only after it has looked up the key, so they prove that no earlier try was stored. */
const REFUSALS: readonly unknown[] = ["BAD_USER_INPUT", "NOT_FOUND", "CONFLICT", "STALE"];

export type Write = <Data, Variables extends OperationVariables>(
  mutation: TypedDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
) => Promise<Data>;

/**
 * Sends mutations, and finds out what became of each. If a reply is lost, the request is repeated under the same
 * Idempotency-Key until the server answers. If the first try was stored, the server repeats its reply and not the change.
 */
export function writerFor(client: ApolloClient, onLost: () => void): Write {
  return async (mutation, variables) => {
    // randomUUID is missing on plain HTTP.
    const context = { headers: { "idempotency-key": crypto.getRandomValues(new Uint32Array(4)).join("-") } };
    for (let lost = 0; ; lost++) {
      try {
        const { data } = await client.mutate({ mutation, variables, context, fetchPolicy: "no-cache" });
        if (data) return data;
      } catch (error) {
        if (!isUnanswered(error))
          throw lost === 0 || REFUSALS.includes(codeOf(error)) ? error : unsure(error);
      }
      onLost();
      await new Promise((resolve) => setTimeout(resolve, Math.min(250 * 2 ** lost, LONGEST_PAUSE_MS)));
    }
  };
}

function unsure(error: unknown): Error {
  return new Explained(`It may have been saved, so look before you save again. ${explain(error)}`);
}
