import type { FieldDefinition, Values } from "../form/definition.js";

const DETECT = "As the file shows";
const ASK = "Ask";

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
  {
    name: "encoding",
    label: "Encoding",
    unset: "UTF-8",
    input: {
      "windows-1252": "Western (Windows-1252)",
      "windows-1250": "Central European (Windows-1250)",
      "windows-1251": "Cyrillic (Windows-1251)",
      "windows-1253": "Greek (Windows-1253)",
      "windows-1254": "Turkish (Windows-1254)",
      macintosh: "Western (Mac)",
      shift_jis: "Japanese (Shift JIS)",
      gb18030: "Chinese (GB 18030)",
      big5: "Chinese (Big5)",
      "euc-kr": "Korean (EUC-KR)",
      "utf-16le": "UTF-16",
    },
  },
  {
    name: "quotes",
    label: "Quotes in a value",
    unset: DETECT,
    input: { double: "Doubled", backslash: "After a backslash", none: "No quoting" },
  },
  {
    name: "customers",
    label: "Customers that differ",
    unset: ASK,
    input: { same: "Are one", apart: "Are two" },
  },
  {
    name: "refunds",
    label: "Refunds",
    unset: DETECT,
    input: { subtract: "Take them off", skip: "Leave them out" },
  },
  {
    name: "prefer",
    label: "Rows that differ",
    unset: ASK,
    input: { first: "The first counts", last: "The last counts" },
  },
  { name: "status", label: "Statuses", unset: "Phrase=paid, one on each line", input: "lines" },
  { name: "currency", label: "Currencies", unset: "USD or $=USD, one on each line", input: "lines" },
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
