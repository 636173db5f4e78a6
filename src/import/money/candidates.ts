import type { Spelling } from "../rows/money-cells.js";
import { canPrice, has, isFixed, ROLES, topicOf, type Candidates, type Role } from "./roles.js";
import type { Reading, Slot } from "./slots.js";
import type { ColumnStats } from "./survey.js";

type Test = (role: Role | null) => boolean;

/** So many orders that repeat one value on unlike lines are no coincidence. */
const CONVINCING_REPEATS = 3;

/** The roles that a slot's values allow, of those that its name does. `isAlone`: no other slot can price a line. */
export function narrow(slot: Slot, stats: ColumnStats, isAlone: boolean): Candidates {
  const isSpelled = (spelling: Spelling): boolean => slot.spellings.some((set) => set.has(spelling));
  if (isSpelled("percent")) {
    const isTax = topicOf(slot) === "tax";
    if (isTax && !slot.isChosen) return { likely: [null], possible: ["taxPercent"] };
    return { likely: [isTax ? "taxPercent" : "discountPercent"], possible: slot.isChosen ? [] : [null] };
  }
  if (isFixed(slot)) return slot;

  let { likely, possible } = slot;
  function drop(test: Test): void {
    [likely, possible] = [likely.filter((role) => !test(role)), possible.filter((role) => !test(role))];
  }
  function demote(test: Test): void {
    if (!likely.every(test))
      [likely, possible] = [likely.filter((role) => !test(role)), [...likely.filter(test), ...possible]];
  }
  const isShare: Test = (role) => has(role, "outOf");
  const ofOrder: Test = (role) => has(role, "ofOrder");
  const ofLine: Test = (role) => role !== null && !ofOrder(role) && !isShare(role);

  drop((role) => role !== null && stats.largest > (ROLES[role].outOf ?? Infinity));
  if (isSpelled("currency")) drop(isShare);
  if (isSpelled("merged") && likely.some(ofOrder)) drop(ofLine);
  if (topicOf(slot) === "tax" && !stats.isTaxRates) demote(isShare);
  // A column of ones may be a flag.
  if (stats.largest <= 1 && stats.least < 1 && likely.includes("discountRate")) {
    demote((role) => role !== "discountRate" && role !== null);
  }

  if (stats.varied > 0 && stats.repeated <= 10 * stats.varied) drop(ofOrder);
  else if (stats.repeated >= CONVINCING_REPEATS && likely.some(ofOrder))
    (isAlone && canPrice(slot) ? drop : demote)(ofLine);
  else if (!stats.hasLongOrders && likely.some(ofLine)) demote(ofOrder);

  if (likely.length === 0) [likely, possible] = [possible.slice(0, 1), possible.slice(1)];
  const needsRole = slot.likely.includes("unitPrice") || [...likely, ...possible].includes(null);
  return { likely, possible: needsRole ? possible : [...possible, null] };
}

/** Every reading that prices the lines and gives exactly `unlikely` slots a role that is only possible. */
export function* readings(
  [head, ...rest]: readonly (readonly [Slot, Candidates])[],
  unlikely: number,
  before: Reading = new Map(),
): Generator<Reading> {
  if (!head) {
    if (unlikely === 0 && [...before.values()].some((role) => has(role, "prices"))) yield before;
    return;
  }
  if (unlikely > rest.length + 1) return;
  const [slot, { likely, possible }] = head;
  for (const role of unlikely > 0 ? [...likely, ...possible] : likely) {
    if ([...before].some(([other, its]) => clash(slot, role, other, its))) continue;
    yield* readings(rest, unlikely - (likely.includes(role) ? 0 : 1), new Map([...before, [slot, role]]));
  }
}

function clash(slot: Slot, role: Role | null, other: Slot, its: Role | null): boolean {
  if (role === null || its === null || ROLES[role].group !== ROLES[its].group) return false;
  // Parts of the tax or the shipping add up if a profile or `--map` gives them, or the totals bear out a further charge.
  const areParts = (isFixed(slot) && isFixed(other)) || slot.likely[0] === null || other.likely[0] === null;
  return !(areParts && has(role, "adds") && has(its, "adds"));
}
