import type { FieldDefinition, Values } from "../form/definition.js";

const DETECT = "As the file shows";

export const OPTIONS: readonly FieldDefinition[] = [
  {
    name: "stored",
    label: "Orders already stored",
    unset: "Refuse the file",
    input: { update: "Update them", skipExisting: "Skip them" },
  },
  {
    name: "dateOrder",
    label: "Dates",
    unset: DETECT,
    input: { dmy: "Day first", mdy: "Month first", ymd: "Year first" },
  },
  { name: "decimal", label: "Decimal mark", unset: DETECT, input: { point: "Point", comma: "Comma" } },
  { name: "tax", label: "Tax", unset: DETECT, input: { included: "Included", added: "Added" } },
  { name: "timezone", label: "Time zone", unset: "Such as Europe/London", input: "text" },
  { name: "encoding", label: "Encoding", unset: DETECT, input: "text" },
  { name: "map", label: "Columns to read", unset: "field=Column, one on each line", input: "lines" },
  { name: "ignore", label: "Columns to leave", unset: "One on each line", input: "lines" },
  { name: "sheet", label: "Sheets", unset: "One on each line", input: "lines" },
];

export function queryOf({ stored, ...values }: Values, dryRun: boolean): URLSearchParams {
  const all = { ...values, ...(stored && { [stored]: "true" }), dryRun: String(dryRun) };
  return new URLSearchParams(
    Object.entries(all).flatMap(([name, text = ""]) =>
      text
        // The manual and the command give these as flags, which may be pasted whole.
        .split(new RegExp(`\\n|(?:^|\\s)--${name}\\s`))
        .map((line) => unquoted(line.trim()))
        .filter(Boolean)
        .map((line) => [name, line]),
    ),
  );
}

/** Takes a shell's quotes off `"Column"` or `field="Column"`. */
export function unquoted(argument: string): string {
  const [, field = "", double, single] = /^([^="']+=)?(?:"(.*)"|'(.*)')$/.exec(argument) ?? [];
  const name = double?.replace(/\\(["\\])/g, "$1") ?? single?.replaceAll("'\\''", "'");
  return name === undefined ? argument : field + name;
}
