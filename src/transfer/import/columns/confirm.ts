import type { Row } from "../file/table.js";
import { canPrice } from "../money/roles.js";
import { shown } from "../refusal.js";
import type { Remarks } from "../remarks.js";
import { isNoValue } from "../values/text.js";
import { bareAmount, NUMBERS } from "../values/number.js";
import { statusOf } from "../values/status.js";
import type { Fact } from "./fields.js";
import type { Columns } from "./match.js";

const FITS: Partial<Record<Fact, (text: string) => boolean>> = {
  status: (text) => statusOf(text) !== undefined,
  time: (text) => /^\d\d?[:h]\d\d|^0[.,]\d+$/.test(text),
  taxIncluded: (text) => !/\d\d|\d[.,]/.test(text),
};

function isAmount(text: string): boolean {
  return NUMBERS.choices.some((mark) => NUMBERS.parse(bareAmount(text), mark) !== undefined);
}

/** Leaves unread the columns that only have a field's name, as a Shipping column that says "Express" has. */
export function confirmColumns(columns: Columns, firstRows: readonly Row[], remarks: Remarks): Columns {
  function holds(position: number, what: string, fits: (text: string) => boolean, matters: boolean): boolean {
    const texts = firstRows
      .map(({ cells }) => cells[position]?.trim() ?? "")
      .filter((text) => !isNoValue(text));
    const [first] = texts;
    if (first === undefined || columns.chosen.has(position) || texts.some(fits)) return true;
    const name = shown(columns.names[position] ?? "");
    if (matters) remarks.warnings.add(`Column ${name} was not read, since ${shown(first)} is no ${what}.`);
    return false;
  }

  const facts = [...columns.facts].flatMap(([fact, all]) => {
    const fits = FITS[fact];
    const positions = all.filter(
      (position) => !fits || holds(position, "known status", fits, fact === "status"),
    );
    return positions.length > 0 ? [[fact, positions] as const] : [];
  });
  const money = columns.money.filter(
    (column) =>
      canPrice(column) || holds(column.position, "amount", isAmount, column.likely.includes("discountRate")),
  );
  return { ...columns, facts: new Map(facts), money };
}
