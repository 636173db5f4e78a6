import type { ExecutionResult, GraphQLError } from "graphql";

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
