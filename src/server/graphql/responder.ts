import { HeaderMap } from "@apollo/server";
import type { ExecutionResult, FormattedExecutionResult, GraphQLError, GraphQLFormattedError } from "graphql";
import { refusalFor } from "../refusal.js";
import { createExecutor, type ExecutorOptions, type Operation } from "./executor.js";
import { mediaTypeFor } from "./media-type.js";

export interface Response {
  readonly status?: number;
  readonly headers: HeaderMap;
  readonly result: FormattedExecutionResult;
}

/** Never throws. */
export type Respond = (operation: Operation, accept: string | undefined) => Promise<Response>;

/** From a parsed document to its reply. An error that stops the request gives the status and the headers. */
export function createResponder(options: ExecutorOptions, onError: (code: string) => void): Respond {
  const execute = createExecutor(options);

  function formatted(error: GraphQLError): GraphQLFormattedError {
    const extensions = { ...error.extensions };
    delete extensions.http;
    onError(String(extensions.code));
    return { ...error.toJSON(), extensions };
  }

  function responseOf({ data, errors }: ExecutionResult, mediaType: string): Response {
    const { status, headers = new HeaderMap() } = (errors?.[0]?.extensions.http ?? {}) as Partial<Response>;
    headers.set("content-type", mediaType);
    return { status, headers, result: { errors: errors?.map(formatted), data } };
  }

  return async (operation, accept) => {
    let mediaType: string | undefined;
    try {
      mediaType = mediaTypeFor(accept);
      return responseOf(await execute(operation), mediaType);
    } catch (error) {
      return responseOf({ errors: [refusalFor(error, operation.report)] }, mediaType ?? mediaTypeFor());
    }
  };
}
