import type { Key } from "../list.js";
import type { Tuple } from "../row-layout.js";
import type { Statement } from "./statement.js";

/**
 * Runs one statement that gives, for each key, the rows of `select`. That is called once, with an
 * expression for each part of the key.
 */
export async function forEachKey(
  statement: Statement,
  types: readonly string[],
  keys: readonly Key[],
  select: (parts: string[]) => string,
  signal?: AbortSignal,
): Promise<Tuple[][]> {
  const [only] = keys;
  if (!only) return [];
  if (keys.length === 1) return [await statement.run(select(keyValues(statement, types, only)), signal)];

  const names = types.map((_, part) => `k${part}`);
  const arrays = types.map((type, part) =>
    statement.array(
      keys.map((key) => key[part] ?? ""),
      type,
    ),
  );
  const body = select(names.map((name) => `pagebound_keys.${name}`));
  // A lateral subquery with a LIMIT is a nested loop, so each key's rows arrive in the subquery's order.
  const tuples = await statement.run(
    `select found.*, pagebound_keys.n::int from unnest(${arrays.join(", ")}) with ordinality ` +
      `pagebound_keys (${names.join(", ")}, n), lateral (${body}) found`,
    signal,
  );
  const groups = keys.map((): Tuple[] => []);
  for (const tuple of tuples) groups[(tuple[tuple.length - 1] as number) - 1]?.push(tuple);
  return groups;
}

export function keyValues(statement: Statement, types: readonly string[], key: Key): string[] {
  return types.map((type, part) => statement.value(key[part] ?? "", type));
}
