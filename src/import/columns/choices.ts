import { candidatesOf, isMoney } from "../money/roles.js";
import { entriesOf, FIELDS, type Field } from "./fields.js";
import { meaningOf, nameKey } from "./names.js";
import { USUAL } from "./usual-names.js";

/** From `--map`: a field and its column's name, or "" to leave the field unread. */
export type ColumnChoice = readonly [field: Field, column: string];
export type ColumnChoices = readonly ColumnChoice[] | ReadonlyMap<Field, string>;

/** Reads `FIELD=COLUMN`. A field goes by its own name, or by any usual column name that leaves no doubt. */
export function parseChoice(text: string): ColumnChoice {
  const [, name = "", column = ""] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  const key = nameKey(name);
  const field = FIELDS.find((one) => nameKey(one) === key) ?? usualField(key);
  if (field) return [field, column.trim()];
  throw new Error(`Write FIELD=COLUMN. The fields are ${FIELDS.join(", ")}.`);
}

function usualField(key: string): Field | undefined {
  const matches = (name: string): boolean => meaningOf(nameKey(name)) === meaningOf(key);
  const [field] = entriesOf(USUAL).find(([, names]) => names.some(matches)) ?? [];
  if (field === undefined || !isMoney(field)) return field;
  const { likely } = candidatesOf(field);
  return likely.includes("amount") ? "amount" : likely.length === 1 ? (likely[0] ?? undefined) : undefined;
}
