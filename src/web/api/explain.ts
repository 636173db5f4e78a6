import { CombinedGraphQLErrors, ServerError, ServerParseError } from "@apollo/client";
import type { GraphQLFormattedError } from "graphql";

/** A failed request, in a sentence. */
export function explain(error: unknown): string {
  if (ServerError.is(error) || ServerParseError.is(error)) {
    return explainReply(error.statusCode, error.bodyText);
  }
  return firstOf(error)?.message ?? "The server could not be reached.";
}

/** Our server words its refusals as GraphQL errors. A proxy in front of it does not. */
export function explainReply(status: number, body: string): string {
  const fallback = `The server answered with status ${status}.`;
  try {
    return (JSON.parse(body) as { errors?: { message?: string }[] }).errors?.[0]?.message ?? fallback;
  } catch {
    return fallback;
  }
}

/** Such as "STALE". */
export function codeOf(error: unknown): unknown {
  return firstOf(error)?.extensions?.code;
}

function firstOf(error: unknown): GraphQLFormattedError | undefined {
  return CombinedGraphQLErrors.is(error) ? error.errors[0] : undefined;
}
