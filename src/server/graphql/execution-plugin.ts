import type { ApolloServerPlugin, GraphQLRequest, GraphQLRequestListener } from "@apollo/server";
import type { Operation } from "./executor.js";
import type { Respond } from "./responder.js";

export type RequestContext = Omit<Operation, "document" | "operationName" | "variables">;

/**
 * Answers each parsed document in place of Apollo's own execution. Apollo's `gateway` option
 * could too, but it keeps every reply in memory until a full garbage collection.
 */
export function executionPlugin(respond: Respond): ApolloServerPlugin<RequestContext> {
  const listener: GraphQLRequestListener<RequestContext> = {
    async responseForOperation({ document, request: { operationName, variables, http }, contextValue }) {
      const operation = { document, operationName, variables, ...contextValue };
      const { status, headers, result } = await respond(operation, http?.headers.get("accept"));
      return { http: { status, headers }, body: { kind: "single", singleResult: result } };
    },
  };
  return {
    requestDidStart({ request }) {
      tidy(request);
      return Promise.resolve(listener);
    },
  };
}

/** Before Apollo reads them, so that it and the executor agree on which operation is meant. */
function tidy(request: GraphQLRequest): void {
  if (request.operationName === "") request.operationName = undefined;
  const persisted = request.extensions?.persistedQuery as { sha256Hash?: unknown } | undefined;
  // Apollo would use any hash as a key, but refuses a persisted query with no version.
  if (persisted && typeof persisted.sha256Hash !== "string") request.extensions = { persistedQuery: {} };
}
