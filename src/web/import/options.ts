import type { FieldDefinition, Values } from "../form/field.js";

const DETECT = "As the file shows";

/** Each names its flag, since the importer's advice does. */
export const OPTIONS: readonly FieldDefinition[] = [
  {
    name: "stored",
    label: "Orders already stored",
    unset: "Refuse the file",
    input: { update: "Update them (--update)", skipExisting: "Skip them (--skip-existing)" },
  },
  {
    name: "dateOrder",
    label: "Dates (--date-order)",
    unset: DETECT,
    input: { dmy: "Day first (dmy)", mdy: "Month first (mdy)", ymd: "Year first (ymd)" },
  },
  {
    name: "decimal",
    label: "Decimal mark (--decimal)",
    unset: DETECT,
    input: { point: "Point, as in 1.50", comma: "Comma, as in 1,50" },
  },
  { name: "tax", label: "Tax (--tax)", unset: DETECT, input: { included: "Included", added: "Added" } },
  { name: "timezone", label: "Time zone (--timezone)", unset: "Such as Europe/London", input: "text" },
  { name: "encoding", label: "Encoding (--encoding)", unset: DETECT, input: "text" },
  { name: "map", label: "Columns to read (--map)", unset: "field=Column, one on each line", input: "lines" },
  { name: "ignore", label: "Columns to leave (--ignore)", unset: "One on each line", input: "lines" },
  { name: "sheet", label: "Sheets (--sheet)", unset: "One on each line", input: "lines" },
];

export function queryOf({ stored, ...values }: Values, dryRun: boolean): URLSearchParams {
  const all = { ...values, ...(stored && { [stored]: "true" }), dryRun: String(dryRun) };
  return new URLSearchParams(
    Object.entries(all).flatMap(([name, text = ""]) =>
      text
        .split("\n")
        // The advice quotes a column's name for the shell.
        .map((line) => line.trim().replace(/^([^="]+=)?"(.*)"$/, "$1$2"))
        .filter(Boolean)
        .map((line) => [name, line]),
    ),
  );
}
