// What a header lacks, or says twice.
import type { ImportOptions } from "../options.js";
import { answers, shown, type Problem } from "../refusal.js";
import { canPrice, PRODUCT_FACTS } from "./fields.js";
import { positionOf, positionsRead, type Columns } from "./match.js";
import { nameKey } from "./names.js";
import { PAYOUT } from "./vocabulary.js";

const NAMES_SHOWN = 40;
const NAMES_OFFERED = 200;

/** Why these are not the columns of a file of lines. */
export function lacks(columns: Columns, { map = [] }: ImportOptions): Problem[] {
  const { names, facts, money, profile } = columns;
  if (facts.size === 0 && names.filter((name) => /^-?\d[\d.,/: -]*$/.test(name)).length >= 3)
    return ["It has no header. Add a first row that names the columns."];
  const countsOne = profile?.countsOne ?? map.some(([field, name]) => field === "quantity" && !name);
  const payout = names.find((name) => PAYOUT.test(nameKey(name)));
  const caution = payout ? ` ${shown(payout)} will not do if it is what was paid out after fees.` : "";
  const needs = [
    ["order", "order number", facts.has("order"), ""],
    ["sku", "SKU or product name", PRODUCT_FACTS.some((fact) => facts.has(fact)), ""],
    [
      "quantity",
      "quantity",
      facts.has("quantity") || countsOne,
      " If each row is one unit, pass --map quantity= instead.",
    ],
    [
      "unitPrice",
      "unit price or line total",
      money.some(canPrice),
      ` For a line total, pass --map amount=COLUMN instead.${caution}`,
    ],
  ] as const;
  const read = positionsRead(columns);
  const unread = columns.references.slice(0, NAMES_OFFERED).filter((_, at) => !read.includes(at));
  return needs
    .filter(([, , isMet]) => !isMet)
    .map(([field, what, , otherwise]) => ({
      cause: `No column was recognised as the ${what}.`,
      example: unread[0] ?? "",
      answers: answers(
        "map",
        ...unread.flatMap((name) => [
          `${field}=${name}`,
          ...(field === "unitPrice" ? [`amount=${name}`] : []),
        ]),
        ...(field === "quantity" ? ["quantity="] : []),
      ),
      advice: `Name it with --map ${field}=COLUMN.${otherwise}`,
    }));
}

export function doubles(columns: Columns): Problem[] {
  const { names, references, units, facts, money, chosen, dismissed, numbered } = columns;
  // One value in two zones or units is no doubt. One in two currencies is.
  const identities = names.map(
    (name, at) => `${nameKey(name)} ${units[at]?.zone} ${units[at]?.scale} ${!units[at]?.currency}`,
  );
  const read = [
    ...[...facts].flatMap(([field, positions]) => positions.map((position) => ({ field, position }))),
    ...money.map(({ position, usual }) => ({
      field: usual.includes("amount") ? "amount" : usual[0],
      position,
    })),
  ];
  return read.flatMap(({ field, position }) => {
    if (!field || field === "rowType" || field === "sellerFee" || numbered.has(position)) return [];
    const likeness = chosen.has(position) ? names : identities;
    const alike = references.filter(
      (_, at) => likeness[at] === likeness[position] && !dismissed.has(at) && !numbered.has(at),
    );
    if (alike.length < 2) return [];
    const cause = `Columns ${alike.map(shown).join(" and ")} could each be ${field}.`;
    return {
      cause,
      example: names[position] ?? "",
      answers: answers("map", ...alike.map((name) => `${field}=${name}`)),
    };
  });
}

/** The flags that name a column which none of `headers` has. */
export function unknownColumns(
  headers: readonly Columns[],
  { map = [], ignore = [] }: ImportOptions,
): string[] {
  return [
    ...map.map(([field, name]) => [`--map ${field}`, name] as const),
    ...ignore.map((name) => ["--ignore", name] as const),
  ]
    .filter(([, name]) => name && headers.every(({ names }) => positionOf(names, name) < 0))
    .map(([flag, name]) => `${flag}: there is no column ${shown(name)}.`);
}

export function headerTaken({ names }: Columns, line: number): string {
  return `Line ${line} was taken for the header: ${names.slice(0, NAMES_SHOWN).map(shown).join(", ")}.`;
}
