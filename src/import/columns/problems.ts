import { canPrice } from "../money/roles.js";
import type { ImportOptions } from "../options.js";
import { shown } from "../refusal.js";
import { PRODUCT_FACTS } from "./fields.js";
import { positionOf, type Columns } from "./match.js";
import { nameKey } from "./names.js";
import { PAYOUT } from "./usual-names.js";

const NAMES_SHOWN = 40;

/** Why these are not the columns of a file of lines. */
export function lacks(columns: Columns, { map = [] }: ImportOptions): string[] {
  const { facts, money, profile } = columns;
  const numbers = columns.names.filter((name) => /^-?\d[\d.,/: -]*$/.test(name));
  if (facts.size === 0 && numbers.length >= 3)
    return ["It has no header. Add a first row that names the columns."];
  const countsOneEach = profile?.countsOne || [...map].some(([field, name]) => field === "quantity" && !name);
  const hasProduct = PRODUCT_FACTS.some((fact) => facts.has(fact));
  const needs = [
    ["order number", "order", facts.has("order")],
    ["SKU or product name", "sku", hasProduct],
    ["quantity", "quantity", facts.has("quantity") || countsOneEach],
    ["unit price or line total", "unitPrice", money.some(canPrice)],
  ] as const;
  const payout = columns.names.find((name) => PAYOUT.test(nameKey(name)));
  const caution =
    payout === undefined ? "" : ` ${shown(payout)} will not do if it is what was paid out after fees.`;
  const otherwise: Record<string, string> = {
    quantity: " If each row is one unit, pass --map quantity= instead.",
    unitPrice: ` For a line total, pass --map amount=COLUMN instead.${caution}`,
  };
  return needs
    .filter(([, , isMet]) => !isMet)
    .map(
      ([what, field]) =>
        `No column was recognised as the ${what}. Name it with --map ${field}=COLUMN.${otherwise[field] ?? ""}`,
    );
}

export function doubles({ names, units, facts, money, chosen }: Columns): string[] {
  // One value in two zones or units is no doubt. One in two currencies is.
  const identities = names.map(
    (name, at) => `${nameKey(name)} ${units[at]?.zone} ${units[at]?.scale} ${!units[at]?.currency}`,
  );
  const read = [
    ...[...facts]
      .filter(([field]) => field !== "rowType")
      .flatMap(([field, positions]) => positions.map((position) => ({ field, position }))),
    ...money.map(({ position, likely, possible }) => ({
      field: likely.includes("amount") ? "amount" : (likely[0] ?? possible[0]),
      position,
    })),
  ];
  return read.flatMap(({ field, position }) => {
    const name = names[position] ?? "";
    const alike = names.filter((other, at) =>
      chosen.has(position) ? other === name : identities[at] === identities[position],
    );
    const advice = `Rename one, or choose with --map ${field}=COLUMN.`;
    return alike.length > 1
      ? [`Columns ${alike.map(shown).join(" and ")} could each be ${field}. ${advice}`]
      : [];
  });
}

/** The flags that name a column which none of `names` is. */
export function unknownColumns(names: readonly string[], { map = [], ignore = [] }: ImportOptions): string[] {
  return [
    ...[...map].map(([field, name]) => [`--map ${field}`, name] as const),
    ...ignore.map((name) => ["--ignore", name] as const),
  ]
    .filter(([, name]) => name && positionOf(names, name) < 0)
    .map(([flag, name]) => `${flag}: there is no column ${shown(name)}.`);
}

export function headerTaken({ names }: Columns, line: number): string {
  return `Line ${line} was taken for the header: ${names.slice(0, NAMES_SHOWN).map(shown).join(", ")}.`;
}
