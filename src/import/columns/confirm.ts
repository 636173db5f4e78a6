import type { Row } from "../file/table.js";
import { canPrice } from "../money/roles.js";
import { argument, shown } from "../refusal.js";
import type { Remarks } from "../remarks.js";
import { isTransactionType } from "../rows/ledger.js";
import { isCurrencyCode } from "../values/currency.js";
import { isAmount } from "../values/number.js";
import { statusOf } from "../values/status.js";
import { isNoValue } from "../values/text.js";
import type { Fact } from "./fields.js";
import type { Columns, MoneyColumn } from "./match.js";

const FITS: Partial<Record<Fact, (text: string) => boolean>> = {
  status: (text) => statusOf(text) !== undefined,
  fulfillment: (text) => statusOf(text) !== undefined,
  time: (text) => /^\D*\d\d?[:h]\d\d|^0[.,]\d+$/.test(text),
  taxIncluded: (text) => !/\d\d|\d[.,]/.test(text),
  rowType: isTransactionType,
};

/** Leaves unread the columns that only have a field's name, as a Shipping column that says "Express" has. */
export function confirmColumns(columns: Columns, firstRows: readonly Row[], remarks: Remarks): Columns {
  const { names, units, chosen, profile } = columns;
  const textsAt = (position = -1): string[] =>
    firstRows
      .map(({ cells, numbers }) => numbers?.[position] ?? cells[position]?.trim() ?? "")
      .filter((text) => !isNoValue(text));

  function holds(position: number, fits: (text: string) => boolean): boolean {
    const texts = textsAt(position);
    return texts.length === 0 || chosen.has(position) || texts.some(fits);
  }

  function holdsAmounts(column: MoneyColumn): boolean {
    // A spreadsheet's error is kept, so that it refuses the file rather than pass for no amount.
    if (canPrice(column) || holds(column.position, (text) => isAmount(text) || text.startsWith("#")))
      return true;
    const [name = "", [first = ""]] = [names[column.position], textsAt(column.position)];
    if (column.likely.includes("discountRate")) {
      remarks.warnings.add(
        `Column ${shown(name)} was not read, since ${shown(first)} is no amount. If it takes nothing off, pass --ignore ${argument(name)}.`,
      );
    }
    return false;
  }

  // `Total (USD)` beside `Price (EUR)`, or beside a column that says EUR, is a conversion.
  const price = columns.money.find(canPrice);
  const priceCurrency = units[price?.position ?? -1]?.currency;
  const currencies = (priceCurrency ? [priceCurrency] : textsAt(columns.facts.get("currency")?.[0])).filter(
    isCurrencyCode,
  );
  function isConversion(column: MoneyColumn): boolean {
    const own = units[column.position]?.currency ?? "";
    return (
      column !== price &&
      !chosen.has(column.position) &&
      isCurrencyCode(own) &&
      currencies.some((other) => other !== own)
    );
  }

  const facts = [...columns.facts].flatMap(([fact, all]) => {
    const fits = fact === "rowType" && profile ? undefined : FITS[fact];
    const positions = all.filter((position) => !fits || holds(position, fits));
    return positions.length > 0 ? [[fact, positions] as const] : [];
  });
  const money = columns.money.filter((column) => holdsAmounts(column) && !isConversion(column));
  return { ...columns, facts: new Map(facts), money };
}
