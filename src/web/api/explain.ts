import { CombinedGraphQLErrors, ServerError, ServerParseError } from "@apollo/client";
import type { GraphQLFormattedError } from "graphql";

/** An error whose message is already worded for the reader. */
export class Explained extends Error {}

/** What the server found wrong with one value of a mutation. */
export interface Fault {
  /** Such as `lines[0].sku`. */
  readonly path: string;
  /** Reads on from the path: "must not be blank". */
  readonly message: string;
}

/** For the codes whose messages are written for programmers. */
const BY_CODE: Partial<Record<string, string>> = {
  STALE: "Someone else has changed it meanwhile.",
  TIMEOUT: "That took the database too long, and was stopped.",
};

/** A failed request, in a sentence. */
export function explain(error: unknown): string {
  if (error instanceof Explained) return error.message;
  if (ServerError.is(error) || ServerParseError.is(error)) {
    return explainReply(error.statusCode, error.bodyText);
  }
  return BY_CODE[String(codeOf(error))] ?? firstOf(error)?.message ?? "The server could not be reached.";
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

export function faultsOf(error: unknown): readonly Fault[] {
  return (firstOf(error)?.extensions?.fields as Fault[] | undefined) ?? [];
}

/** Whether the connection broke somewhere between the browser and the database, perhaps after a commit. */
export function isUnanswered(error: unknown): boolean {
  if (ServerError.is(error)) return error.statusCode >= 500;
  return !firstOf(error) || codeOf(error) === "UNAVAILABLE";
}

function firstOf(error: unknown): GraphQLFormattedError | undefined {
  return CombinedGraphQLErrors.is(error) ? error.errors[0] : undefined;
}
