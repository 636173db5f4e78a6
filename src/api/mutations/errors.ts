import { GraphQLError } from "graphql";
import { databaseFailure } from "../../db/failure.js";

/** What is wrong with one value of a mutation's arguments. */
export interface Fault {
  readonly code: "BAD_USER_INPUT" | "NOT_FOUND" | "CONFLICT" | "STALE";
  /** Such as `input.lines[2].unitPrice`. */
  readonly path: string;
  /** Reads on from the path: "must not be blank". */
  readonly message: string;
}

export function badValue(path: string, message: string): Fault {
  return { code: "BAD_USER_INPUT", path, message };
}

export function notFound(path: string, type: string): Fault {
  return { code: "NOT_FOUND", path, message: `names no ${type}` };
}

export function conflict(path: string, message: string): Fault {
  return { code: "CONFLICT", path, message };
}

export function alreadyTaken(path: string, value: string): Fault {
  return conflict(path, `${JSON.stringify(value)} is already taken`);
}

/** Has the code and the words of the first fault, and lists each bad value once in `extensions.fields`. */
export function inputError(first: Fault, others: readonly Fault[] = []): GraphQLError {
  const fields = new Map<string, Omit<Fault, "code">>();
  for (const { path, message } of [first, ...others])
    if (!fields.has(path)) fields.set(path, { path, message });
  return new GraphQLError(`${first.path} ${first.message}.`, {
    extensions: { code: first.code, fields: [...fields.values()] },
  });
}

/** For a write whose size only the data decides. If it times out, the error says how to do less at once. */
export async function withTimeoutAdvice<Result>(write: PromiseLike<Result>, advice: string): Promise<Result> {
  try {
    return await write;
  } catch (error) {
    const failure = databaseFailure(error);
    if (failure?.code !== "TIMEOUT") throw error;
    throw new GraphQLError(`${failure.message} ${advice}`, { extensions: { code: failure.code } });
  }
}

export function refuseAny([first, ...others]: readonly Fault[]): void {
  if (first) throw inputError(first, others);
}

/** Refuses the keys of the argument `ids` that are not among those `found`. */
export function refuseUnknown<Key>(type: string, keys: Key[], found: Iterable<Key>): void {
  const known = new Set(found);
  refuseAny(keys.flatMap((key, index) => (known.has(key) ? [] : notFound(`ids[${index}]`, type))));
}
