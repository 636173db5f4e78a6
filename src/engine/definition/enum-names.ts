import type { ColumnFilter } from "./model.js";

const NAME = /^(?!true$|false$|null$|__)[A-Za-z_]\w*$/;

/**
 * A column's declared values by their names in a GraphQL enum: "open" is `open`, and "PG-13" is `PG_13`.
 * Undefined if it declares no values, or if two of them would have one name.
 */
export function enumNamesOf({ column, kind }: ColumnFilter): Map<string, string> | undefined {
  const values = kind === "Enum" || kind === "String" ? (column.drizzle.enumValues ?? []) : [];
  const names = new Map(values.map((value) => [nameOf(value), value]));
  return names.size > 0 && names.size === values.length ? names : undefined;
}

function nameOf(value: string): string {
  if (NAME.test(value)) return value;
  const word = value.replace(/[\W_]+/g, "_");
  return NAME.test(word) ? word : `_${word}`;
}
