import { has, isRole } from "../../import/columns/fields.js";
import type { Answer } from "../../import/refusal.js";
import type { FieldDefinition } from "../form/definition.js";

/** What is said about a file, beside what it holds. */
export type Options = readonly Answer[];

const DETECT = "As the file shows";

/** Those that `onlyWhenSet` hides are set by answering a question, and columns have lists of their own. */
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
  { name: "currency", label: "Currencies", unset: "USD or $=USD, one on each line", input: "lines" },
  { name: "status", label: "Statuses", unset: "Phrase=paid, one on each line", input: "lines" },
  { name: "sheet", label: "Sheets", unset: "One on each line", input: "lines" },
  asked("quotes", "Quotes in a value", {
    double: "Doubled",
    backslash: "After a backslash",
    none: "No quoting",
  }),
  asked("customers", "Customers that differ", { same: "Are one", apart: "Are two" }),
  asked("refunds", "Refunds", { subtract: "Take them off", skip: "Leave them out" }),
  asked("prefer", "Rows that differ", { first: "The first counts", last: "The last counts" }),
];

function asked(name: string, label: string, input: Record<string, string>): FieldDefinition {
  return { name, label, input, unset: "Ask", onlyWhenSet: true };
}

/** An answer as the page keeps it: --update and --skip-existing are the two values of one option. */
export function kept({ option, value, meaning }: Answer): Answer {
  const isStored = option === "update" || option === "skipExisting";
  return isStored ? { option: "stored", value: option } : { option, value, meaning };
}

export function valuesOf(options: Options, name: string): string[] {
  return options.flatMap(({ option, value }) => (option === name ? value : []));
}

export function withValues(options: Options, name: string, values: readonly string[]): Options {
  const given = values.join("") ? values.map((value) => ({ option: name, value })) : [];
  return [...options.filter(({ option }) => option !== name), ...given];
}

/** The field and the column of an answer about columns. Either may be empty, for none. */
export function mappingOf({ option, value }: Answer): { field: string; column: string } | undefined {
  const at = value.indexOf("=");
  if (option === "map") return { field: value.slice(0, at), column: value.slice(at + 1) };
  return option === "ignore" ? { field: "", column: value } : undefined;
}

/** It takes the place of any answer that it contradicts. */
export function withAnswer(options: Options, answer: Answer): Options {
  const topics = topicsOf(answer);
  return [...options.filter((other) => !topicsOf(other).some((topic) => topics.includes(topic))), answer];
}

function topicsOf(answer: Answer): string[] {
  const { option, value } = answer;
  const { field, column } = mappingOf(answer) ?? {};
  if (field === undefined)
    return [option === "sheet" ? `sheet ${value}` : option + value.replace(/[^=]*$/, "")];
  const takesOne = field && !(isRole(field) && has(field, "adds"));
  return [...(takesOne ? [`field ${field}`] : []), ...(column ? [`column ${column}`] : [])];
}

/** "Unit price" for unitPrice. */
export function nameOfField(field: string): string {
  const words = field.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return field === "sku" ? "SKU" : words.replace(/^./, (first) => first.toUpperCase());
}

export function describeAnswer(answer: Answer): string {
  const { field, column } = mappingOf(answer) ?? {};
  const { input } = OPTIONS.find(({ name }) => name === answer.option) ?? {};
  if (answer.meaning) return answer.meaning.replace(/^./, (first) => first.toUpperCase());
  if (field)
    return column ? `${nameOfField(field)} is “${column}”` : `Read no column as ${nameOfField(field)}`;
  if (column) return `Leave “${column}” out`;
  return (typeof input === "object" && input[answer.value]) || answer.value.replace(/=(?=\w+$)/, " means ");
}

export function queryOf(options: Options, more: Record<string, string>): URLSearchParams {
  const pairs = options.map(({ option, value }) =>
    option === "stored" ? [value, "true"] : [option, value.trim()],
  );
  return new URLSearchParams([...pairs.filter(([, value]) => value), ...Object.entries(more)]);
}

/** The importer advises in the command's flags, and the page has fields in their place. Quoted text is the file's own. */
export function inPageWords(text: string): string {
  return text.replace(
    /"(?:[^"\\]|\\.)*"|(pass )?--([a-z]+)(?: COLUMN)?/g,
    (whole, verb?: string, flag?: string) => {
      const name = flag === "update" ? "stored" : flag;
      const label = /^(map|ignore)$/.test(`${name}`)
        ? "Columns"
        : OPTIONS.find((one) => one.name === name)?.label;
      return label ? `${verb ? "set " : ""}“${label}”` : whole;
    },
  );
}
