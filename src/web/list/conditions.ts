import type { StringFilter } from "../generated/operations.js";

export function containing(text: string | undefined): StringFilter | undefined {
  return text === undefined ? undefined : { contains: text };
}

export function exactly(text: string | undefined): StringFilter | undefined {
  return text === undefined ? undefined : { eq: text };
}

/** Undefined if no condition is given. An empty filter on a relation would drop the rows that have none. */
export function ifAny<Conditions extends object>(conditions: Conditions): Conditions | undefined {
  return Object.values(conditions).some((value) => value !== undefined) ? conditions : undefined;
}

export function oneOf<Value extends string>(
  labels: Record<Value, string>,
  chosen: string | undefined,
): Value[] | undefined {
  return chosen !== undefined && Object.hasOwn(labels, chosen) ? [chosen as Value] : undefined;
}
