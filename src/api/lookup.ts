import { badInput } from "../engine/type-graphql/index.js";
import { keyInId, type NodeKey, type NodeType } from "./global-id.js";

/** The rule of `order`, `customer` and `product`: by id, and if that finds nothing, by the name people use. */
export async function findByIdOr<Type extends NodeType, Name extends string, Found>(
  type: Type,
  id: string | null | undefined,
  [name, value]: [Name, string | null | undefined],
  find: (by: NodeKey<Type> | Record<Name, string>) => Promise<Found | null>,
): Promise<Found | null> {
  if (id == null && value == null) throw badInput(`Give id or ${name}.`);
  const key = id == null ? undefined : keyInId(type, id);
  const found = key ? await find(key) : null;
  if (found || value == null) return found;
  const byName = (text: string): Promise<Found | null> => find({ [name]: text } as Record<Name, string>);
  // New names are stored trimmed, but older ones and those of plain SQL may not be.
  return (await byName(value)) ?? (value === value.trim() ? null : byName(value.trim()));
}
