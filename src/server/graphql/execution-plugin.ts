import {
  HeaderMap,
  type ApolloServerPlugin,
  type GraphQLRequest,
  type GraphQLRequestListener,
  type GraphQLResponse,
} from "@apollo/server";
import type { ExecutionResult, GraphQLError, GraphQLFormattedError } from "graphql";
import { refusalFor } from "../refusal.js";
import { createExecutor, type ExecutorOptions, type Operation } from "./executor.js";
import { mediaTypeFor } from "./media-type.js";

export type RequestContext = Omit<Operation, "document" | "operationName" | "variables">;

/** What an error that stops a request says of its reply. */
interface Head {
  readonly status?: number;
  readonly headers?: HeaderMap;
}

/**
 * Answers each parsed document in place of Apollo's own execution. Apollo's `gateway` option
 * could too, but it keeps every reply in memory until a full garbage collection.
 */
export function executionPlugin(
  options: ExecutorOptions,
  onError: (code: string) => void,
): ApolloServerPlugin<RequestContext> {
  const execute = createExecutor(options);

  function formatted(error: GraphQLError): GraphQLFormattedError {
    const extensions = { ...error.extensions };
    delete extensions.http;
    onError(String(extensions.code));
    return { ...error.toJSON(), extensions };
  }

  function responseOf({ data, errors }: ExecutionResult, mediaType: string): GraphQLResponse {
    const { status, headers = new HeaderMap() } = (errors?.[0]?.extensions.http ?? {}) as Head;
    return {
      http: { status, headers: headers.set("content-type", mediaType) },
      body: { kind: "single", singleResult: { data, errors: errors?.map(formatted) } },
    };
  }

  const listener: GraphQLRequestListener<RequestContext> = {
    async responseForOperation({ document, request: { operationName, variables, http }, contextValue }) {
      let mediaType = mediaTypeFor();
      try {
        mediaType = mediaTypeFor(http?.headers.get("accept"));
        return responseOf(await execute({ document, operationName, variables, ...contextValue }), mediaType);
      } catch (error) {
        return responseOf({ errors: [refusalFor(error, contextValue.report)] }, mediaType);
      }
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
