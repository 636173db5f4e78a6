import { GraphQLError, type ExecutionResult } from "graphql";
import { databaseFailure, driverError } from "../../db/failure.js";
import type { Report } from "../logging.js";

const LONGEST_MESSAGE = 2000;

/** A field's error as a client may see it. `report` gets those that are our fault, and words the reply. */
export function publicError(error: GraphQLError, report: Report): GraphQLError {
  const { message, ...extensions } = explain(error, report);
  // Plugins see the original, and the client does not.
  const { path, locations, originalError } = error;
  // graphql-jit's errors have locations but no nodes to work them out from.
  return Object.assign(new GraphQLError(shortened(message), { path, extensions, originalError }), {
    locations,
  });
}

function explain(error: GraphQLError, report: Report): { code: unknown; message: string } {
  const cause = driverError(error.originalError ?? error);
  // Any other error may quote a secret, or another customer's data. graphql-jit's own have no extensions.
  if (cause instanceof GraphQLError && cause.extensions?.code)
    return { ...cause.extensions, code: cause.extensions.code, message: cause.message };
  // A variable that is null where its default had passed validation.
  if (error.message.startsWith('Argument "')) return { code: "BAD_USER_INPUT", message: error.message };
  return databaseFailure(cause) ?? { code: "INTERNAL_SERVER_ERROR", message: report(cause) };
}

/** An error that stopped a request before it ran. */
export function requestError(error: GraphQLError, code: string, details: object = {}): GraphQLError {
  return new GraphQLError(shortened(error.message), {
    nodes: error.nodes,
    extensions: { code, ...details, http: { status: 422 } },
  });
}

/** Variables that do not fit their types. Each error lists them all, as a mutation lists its bad values. */
export function variableErrors(errors: readonly GraphQLError[]): GraphQLError[] {
  const fields = errors.flatMap(({ message, originalError }) => {
    // graphql-js gives the path only in its message.
    const name = /^Variable "\$(\w+)"/.exec(message)?.[1];
    const path = new RegExp(` at "(${name}[.[][\\w.[\\]]+)"; `).exec(message)?.[1] ?? name;
    return path ? [{ path, message: shortened(originalError?.message ?? message) }] : [];
  });
  return errors.map((error) => requestError(error, "BAD_USER_INPUT", { fields }));
}

/** A message may quote a whole variable, and there may be many of them. */
export function shortened(message: string): string {
  if (message.length <= LONGEST_MESSAGE) return message;
  return `${message.slice(0, LONGEST_MESSAGE / 2)}…${message.slice(-LONGEST_MESSAGE / 2)}`;
}

/**
 * The two executors differ in the order of their errors, and in how many they keep of those that fell
 * under one null. This leaves the first of each code for each null, in the document's order.
 */
export function distinctErrors(
  data: ExecutionResult["data"],
  errors: readonly GraphQLError[],
): GraphQLError[] {
  const distinct = new Map<string, GraphQLError>();
  for (const error of errors.toSorted(byPlace)) {
    const key = `${nullAbove(data, error.path ?? []).join(".")} ${String(error.extensions.code)}`;
    if (!distinct.has(key)) distinct.set(key, error);
  }
  return [...distinct.values()];
}

function nullAbove(data: unknown, path: readonly (string | number)[]): readonly (string | number)[] {
  let length = 0;
  for (let value = data; value != null && length < path.length; length++)
    value = (value as Record<string, unknown>)[path[length] ?? ""];
  return path.slice(0, length);
}

function byPlace(one: GraphQLError, other: GraphQLError): number {
  const [these, those] = [placeOf(one), placeOf(other)];
  return these.reduce((order, value, index) => order || value - (those[index] ?? 0), 0);
}

function placeOf({ locations: [start] = [], path = [] }: GraphQLError): number[] {
  return [start?.line ?? 0, start?.column ?? 0, ...path.filter((step) => typeof step === "number")];
}
