import { CombinedGraphQLErrors, ServerError, ServerParseError } from "@apollo/client";

/** A failed request, in a sentence. */
export function explain(error: unknown): string {
  if (CombinedGraphQLErrors.is(error)) return error.errors[0]?.message ?? error.message;
  if (ServerError.is(error) || ServerParseError.is(error)) {
    return explainReply(error.statusCode, error.bodyText);
  }
  return "The server could not be reached.";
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
