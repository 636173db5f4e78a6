import { nameKey } from "../columns/names.js";
import type { Spelling } from "../rows/money-cells.js";
import type { TableReader } from "../rows/table-reader.js";
import type { Candidates, Role } from "./roles.js";

/** A column of money as it is staged. Joined tables of one sort share a slot for columns of one name. */
export interface Slot extends Candidates {
  /** In `staged_lines`. */
  readonly sql: string;
  readonly name: string;
  readonly isChosen: boolean;
  /** It is in a list of orders. */
  readonly isListed: boolean;
  readonly spellings: readonly ReadonlySet<Spelling>[];
}

/** A role for each slot that has anything in it. Null leaves it unread. */
export type Reading = ReadonlyMap<Slot, Role | null>;

/** For each reader, a slot for each of its columns of money. */
export function slotsOf(readers: readonly TableReader[]): Slot[][] {
  const slots = new Map<string, Slot & { spellings: ReadonlySet<Spelling>[] }>();
  return readers.map(({ columns, hasLines, spellings }) => {
    const keys = columns.money.map(({ position }) => `${hasLines} ${nameKey(columns.names[position] ?? "")}`);
    return columns.money.map(({ position, likely, possible }, at) => {
      // `--map` can give one column two roles.
      const key = `${keys[at]} ${keys.slice(0, at).filter((other) => other === keys[at]).length}`;
      const slot = slots.get(key) ?? {
        ...{ sql: `money_${slots.size}`, name: columns.names[position] ?? "", likely, possible },
        ...{
          isChosen: columns.chosen.has(position),
          isListed: !hasLines,
          spellings: [] as ReadonlySet<Spelling>[],
        },
      };
      slot.spellings.push(...spellings.slice(at, at + 1));
      slots.set(key, slot);
      return slot;
    });
  });
}
