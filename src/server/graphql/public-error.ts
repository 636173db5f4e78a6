import { GraphQLError } from "graphql";
import { databaseFailure } from "../../db/failure.js";

/** A field's error as a client may see it. `report` gets those that are our fault, and words the reply. */
export function publicError(error: GraphQLError, report: (cause: unknown) => string): GraphQLError {
  const { message, ...extensions } = explain(error, report);
  // graphql-jit's errors have locations but no nodes to work them out from.
  return Object.assign(new GraphQLError(message, { path: error.path, extensions }), {
    locations: error.locations,
  });
}

function explain(
  error: GraphQLError,
  report: (cause: unknown) => string,
): { code: unknown; message: string } {
  const cause = error.originalError ?? error;
  if (cause instanceof GraphQLError && cause.extensions.code)
    return { ...cause.extensions, code: cause.extensions.code, message: cause.message };
  // A variable that is null where its default had passed validation.
  if (error.message.startsWith('Argument "')) return { code: "BAD_USER_INPUT", message: error.message };
  return databaseFailure(cause) ?? { code: "INTERNAL_SERVER_ERROR", message: report(cause) };
}

/** An error that stopped a request before it ran. */
export function requestError(error: GraphQLError, code: string): GraphQLError {
  return new GraphQLError(error.message, { nodes: error.nodes, extensions: { code, http: { status: 400 } } });
}
