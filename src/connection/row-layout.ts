import { without, type Column } from "./model.js";
import type { Ordering } from "./sort.js";

/** A fetched row as the driver gives it. Times, decimals and bigints are still text. */
export type Tuple = readonly unknown[];

/** Where each column stands in a tuple: the ordering's first, then the others that are wanted. */
export class RowLayout {
  readonly columns: readonly Column[];

  constructor(wanted: readonly Column[], ordering: Ordering = []) {
    const sorted = ordering.map(({ column }) => column);
    this.columns = [...sorted, ...without(wanted, sorted)];
  }

  /** Assigns a tuple's columns to `target`, converted as Drizzle would. */
  fill<Target extends object>(target: Target, tuple: Tuple): Target {
    let index = 0;
    for (const { name, drizzle } of this.columns) {
      const value = tuple[index++];
      (target as Record<string, unknown>)[name] = value === null ? null : drizzle.mapFromDriverValue(value);
    }
    return target;
  }
}
