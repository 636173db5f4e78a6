import {
  HeaderMap,
  type ApolloServerPlugin,
  type GraphQLRequestListener,
  type GraphQLResponse,
} from "@apollo/server";
import type { ExecutionResult, GraphQLError, GraphQLFormattedError } from "graphql";
import { refusalFor } from "../refusal.js";
import { createExecutor, type ExecutorOptions, type Operation } from "./executor.js";

export type RequestContext = Pick<Operation, "caller" | "report">;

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

  function responseOf({ data, errors }: ExecutionResult): GraphQLResponse {
    const { status, headers = new HeaderMap() } = (errors?.[0]?.extensions.http ?? {}) as Head;
    return {
      http: { status, headers },
      body: { kind: "single", singleResult: { data, errors: errors?.map(formatted) } },
    };
  }

  const listener: GraphQLRequestListener<RequestContext> = {
    responseForOperation: ({
      document,
      request: { operationName, variables },
      contextValue: { caller, report },
    }) =>
      execute({ document, operationName, variables, caller, report }).then(responseOf, (error: unknown) =>
        responseOf({ errors: [refusalFor(error, report)] }),
      ),
  };
  return { requestDidStart: () => Promise.resolve(listener) };
}
