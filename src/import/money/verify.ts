import type { TransactionSql } from "postgres";
import { counted, BadInput, shown } from "../refusal.js";
import type { Remarks } from "../remarks.js";
import { GRAND_TOTAL, lineTerms, type Terms } from "./arithmetic.js";
import { narrow } from "./candidates.js";
import { flagFor } from "./choose.js";
import { has, isFixed, ROLES, topicOf, type Role } from "./roles.js";
import type { ColumnStats } from "./survey.js";
import type { Slot } from "./slots.js";

interface Tally {
  readonly orders: number;
  readonly faults: number;
  /** Orders that come to more than the column says. */
  readonly overstated: number;
  readonly example: readonly [number: string, theirs: string, ours: string] | null;
}

/** Holds `file_money` against the file's own totals, and says what came of it. */
export async function verifyMoney(
  tx: TransactionSql,
  terms: Terms,
  allStats: ReadonlyMap<Slot, ColumnStats>,
  remarks: Remarks,
): Promise<void> {
  const { faults, takesDiscount } = lineTerms(terms);
  const confirmed = new Set<string>();
  for (const [slot, role] of terms.reading) {
    if (role === null || !(has(role, "checked") || faults[role] || role === "orderDiscount")) continue;
    const isOfLines = has(role, "prices");
    if (isOfLines && !faults[role]) continue;
    const tally = await tallyOf(tx, slot, role);
    if (!has(role, "checked")) excessive(slot, tally, remarks);
    else if (isOfLines) compareLines(slot, role, tally, takesDiscount, remarks);
    else compareOrders(slot, tally, remarks);
    if (has(role, "checked") && tally.faults <= tally.orders / 2) {
      for (const topic of isOfLines ? ["discount"] : ["discount", "shipping", "tax"]) confirmed.add(topic);
    }
  }

  for (const [slot, role] of terms.reading) {
    const [name, topic] = [shown(slot.name), topicOf(slot)];
    if (role === null) {
      // A rate beside the amount of tax adds nothing.
      const isTaxRead = [...terms.reading].some(([other, its]) => its && topicOf(other) === "tax");
      if (isTaxRead && [...slot.likely, ...slot.possible].includes("taxRate")) continue;
      warnOfUnread(slot, allStats.get(slot), confirmed.has(topic), remarks);
    } else if (ROLES[role].group === "discount" && !slot.isListed && !takesDiscount) {
      const remark = `The line totals were taken to be after ${name}. If they are before it, pass --map grossAmount=COLUMN.`;
      (has(role, "outOf") ? remarks.notes : remarks.warnings).add(remark);
    } else if (!isFixed(slot) && /discount|shipping|tax/.test(topic) && !confirmed.has(topic)) {
      remarks.notes.add(
        `${name} was read as ${ROLES[role].meaning}. The file has no total that confirms it.`,
      );
    }
  }
}

/** It suggests only the roles that the column's values allow, and none if the totals show that it is in the sum already. */
function warnOfUnread(
  slot: Slot,
  stats: ColumnStats | undefined,
  isAccountedFor: boolean,
  remarks: Remarks,
): void {
  const [name, ignore] = [shown(slot.name), flagFor(slot, null)];
  const { likely, possible } = stats ? narrow(slot, stats, false) : slot;
  const roles = [...likely, ...possible].filter((role) => role !== null);
  if (isAccountedFor) {
    remarks.warnings.add(
      `The file's totals add up without ${name}, so it was not read. To say that this is right, pass ${ignore}.`,
    );
  } else if (roles.length === 0 || roles.some((role) => has(role, "checked"))) {
    remarks.warnings.add(
      `Column ${name} was not read, since it is no total of the other amounts. It may be a payout after fees. If so, pass ${ignore}. If it is what the buyer paid for the line, pass ${flagFor(slot, "amount")}.`,
    );
  } else {
    const flags = roles.map(
      (role) => flagFor(slot, role) + (roles.length > 1 ? ` if it is ${ROLES[role].meaning}` : ""),
    );
    remarks.warnings.add(
      `Column ${name} was not read, and may change the money. To read it, pass ${flags.join(", or ")}.`,
    );
  }
}

async function tallyOf(tx: TransactionSql, { sql }: Slot, role: Role): Promise<Tally> {
  const ours = role === "orderSubtotal" ? "total" : GRAND_TOTAL;
  const [{ tally }] = await tx.unsafe<[{ tally: string }]>(`
    select json_build_object(
      'orders', count(stated_${sql}), 'faults', coalesce(sum(faults_of_${sql}), 0),
      'overstated', count(*) filter (where faults_of_${sql} > 0 and abs(total - discount) > abs(stated_${sql})),
      'example', (select json_build_array(number, trim_scale(stated_${sql}::numeric)::text, trim_scale(round(${ours}, 2))::text)
                  from file_money where faults_of_${sql} > 0 order by file_line limit 1))::text as tally
    from file_money`);
  return JSON.parse(tally) as Tally;
}

function excessive({ name }: Slot, { example }: Tally, remarks: Remarks): void {
  if (example)
    remarks.warnings.add(`In order ${shown(example[0])}, ${shown(name)} takes off more than the goods cost.`);
}

function compareLines(
  { name }: Slot,
  role: Role,
  { faults, example }: Tally,
  isDiscounted: boolean,
  remarks: Remarks,
): void {
  const less = isDiscounted && role !== "grossAmount" ? " less the discount" : "";
  const ours = `quantity × price${less}${role === "amountWithTax" ? " plus tax" : ""}`;
  if (!example) return void remarks.notes.add(`${shown(name)} agrees with ${ours}.`);
  const where = `${counted(faults, "line")}, the first in order ${shown(example[0])}`;
  // A line that has a total of its own, and no column to explain it, is an ordinary thing.
  (isDiscounted ? remarks.warnings : remarks.notes).add(
    `${shown(name)} is not ${ours} on ${where}. The file's was kept.`,
  );
}

function compareOrders(slot: Slot, { orders, faults, overstated, example }: Tally, remarks: Remarks): void {
  const name = shown(slot.name);
  if (!example) return void remarks.notes.add(`${name} agrees with ours in ${counted(orders, "order")}.`);
  const [number, theirs, ours] = example;
  const finding = `${name} differs from ours in ${faults.toLocaleString("en")} of ${counted(orders, "order")}: order ${shown(number)} has ${theirs}, and we make it ${ours}.`;
  // Too little is some fee that has no column. Too much, most of the time, is a misreading.
  if (overstated <= orders / 2 || slot.isChosen)
    return void remarks.warnings.add(`${finding} Ours was stored.`);
  throw new BadInput(
    `Column ${finding} Name the discount with --map lineDiscount=COLUMN or --map orderDiscount=COLUMN, or a line's total with --map amount=COLUMN. To store ours all the same, pass ${flagFor(slot, null)}.`,
  );
}
