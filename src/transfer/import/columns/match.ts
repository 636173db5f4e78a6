import { EXPORT_COLUMNS } from "../../csv-format.js";
import { shown } from "../refusal.js";
import { EXPORTED, nameKey, SHOPIFY, USUAL, type Field } from "./fields.js";

/** From `--map`: a column's name for each field, or "" to leave the field unread. */
export type ColumnChoices = ReadonlyMap<Field, string>;

export interface Columns {
  readonly names: readonly string[];
  readonly positions: ReadonlyMap<Field, number>;
  /** Written by `pagebound export`, so its text is exact rather than to be tidied. */
  readonly isExport: boolean;
}

/** A file needs one field of each group. */
const REQUIRED: readonly (readonly [what: string, ...fields: Field[]])[] = [
  ["order number", "order"],
  ["SKU or product name", "sku", "productName", "description"],
  ["quantity", "quantity"],
  ["unit price or line total", "unitPrice", "amount"],
];

export function matchColumns(header: readonly string[], choices: ColumnChoices): Columns {
  const names = header.map((name) => name.trim());
  const keys = names.map(nameKey);
  const isExport = Object.values(EXPORT_COLUMNS).every((name) => names.includes(name));
  const vocabulary = isExport ? EXPORTED : keys.includes("lineitemquantity") ? SHOPIFY : USUAL;

  const positions = new Map<Field, number>();
  for (const [field, name] of choices) {
    const position = names.includes(name) ? names.indexOf(name) : keys.indexOf(nameKey(name) || " ");
    if (name && position >= 0) positions.set(field, position);
  }
  const chosen = new Set(positions.values());
  const free = keys.map((key, position) => (chosen.has(position) ? "" : key));
  for (const [field, usualNames] of Object.entries(vocabulary) as [Field, string[]][]) {
    const position = usualNames.map((name) => free.indexOf(nameKey(name))).find((found) => found >= 0);
    if (position !== undefined && !choices.has(field)) positions.set(field, position);
  }
  return { names, positions, isExport };
}

export function columnProblems({ names, positions }: Columns, choices: ColumnChoices): string[] {
  const unknown = [...choices]
    .filter(([field, name]) => name && !positions.has(field))
    .map(([field, name]) => `--map ${field}: there is no column ${shown(name)}.`);
  const missing = REQUIRED.filter(([, ...fields]) => !fields.some((field) => positions.has(field))).map(
    ([what, field]) => `No column was recognised as the ${what}. Name it with --map ${field}=COLUMN.`,
  );
  const doubled = [...positions].flatMap(([field, position]) => {
    const name = names[position] ?? "";
    const alike = names.filter((other) =>
      choices.has(field) ? other === name : nameKey(other) === nameKey(name),
    );
    const advice = `Rename one, or choose with --map ${field}=COLUMN.`;
    return alike.length > 1
      ? [`Columns ${alike.map(shown).join(" and ")} could each be ${field}. ${advice}`]
      : [];
  });
  return [...unknown, ...missing, ...doubled];
}
