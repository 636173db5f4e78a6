import { FIELDS, type Field } from "./columns/fields.js";
import { fieldNamed } from "./columns/names.js";
import { BadInput, shown } from "./refusal.js";
import { isCurrencyCode } from "./values/currency.js";
import { phraseOf, STATUSES, type OrderStatus } from "./values/status.js";

/** The options that take one of a few words. */
export const CHOICES = {
  dateOrder: ["dmy", "mdy", "ymd"],
  decimal: ["point", "comma"],
  tax: ["included", "added"],
  quotes: ["double", "backslash", "none"],
  refunds: ["subtract", "skip"],
  customers: ["same", "apart"],
  prefer: ["first", "last"],
} as const;

type Choices = { readonly [Name in keyof typeof CHOICES]?: (typeof CHOICES)[Name][number] };

/** The options as the command and an upload take them. The command's help says what each means. */
export interface Flags extends Choices {
  readonly map?: readonly string[];
  readonly status?: readonly string[];
  readonly currency?: readonly string[];
  readonly ignore?: readonly string[];
  readonly sheet?: readonly string[];
  readonly encoding?: string;
  readonly timezone?: string;
  readonly skipExisting?: boolean;
  readonly update?: boolean;
  readonly dryRun?: boolean;
  readonly token?: string;
}

export interface ImportOptions extends Omit<Flags, "map" | "status" | "currency"> {
  /** Each field with its column's name, or with "" to leave it unread. */
  readonly map?: readonly (readonly [Field, string])[];
  readonly status?: ReadonlyMap<string, OrderStatus>;
  /** The code for each sign, and under "" for orders that name no currency. */
  readonly currency?: ReadonlyMap<string, string>;
  /** Stops the import after the statement that is running, and stores nothing. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Progress {
  readonly file: string;
  readonly step: "Reading" | "Storing";
  /** From 0 to 1. */
  readonly done: number;
}

export function optionsOf({ map = [], status = [], currency = [], ...flags }: Flags): ImportOptions {
  if (flags.update && flags.skipExisting) throw new BadInput("Pass --update or --skip-existing, not both.");
  if (flags.token !== undefined && !flags.update) throw new BadInput("--token goes with --update.");
  return {
    ...flags,
    map: map.map((text) => {
      const [, name = "", column = ""] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
      const field = fieldNamed(name);
      if (field) return [field, column.trim()];
      throw new BadInput(`--map ${shown(text)}: Write FIELD=COLUMN. The fields are ${FIELDS.join(", ")}.`);
    }),
    status: pairs("status", status, "PHRASE=open, paid, shipped or cancelled", (phrase, word) => {
      const meaning = STATUSES.find((one) => one === word);
      return meaning && [phraseOf(phrase), meaning];
    }),
    currency: pairs("currency", currency, "a code such as USD, or SIGN=CODE", (sign, code) =>
      isCurrencyCode(code) ? [sign, code] : undefined,
    ),
  };
}

/** Reads each `KEY=VALUE` of an option, with the value in capitals. */
function pairs<Value>(
  option: string,
  texts: readonly string[],
  form: string,
  read: (key: string, value: string) => [string, Value] | undefined,
): Map<string, Value> {
  const entries = texts.map((text) => {
    const [, key = "", value = ""] = /^(?:(.*)=)?(.*)$/s.exec(text) ?? [];
    const entry = read(key.trim(), value.trim().toUpperCase());
    if (!entry) throw new BadInput(`--${option} ${shown(text)}: Write ${form}.`);
    return entry;
  });
  return new Map(entries);
}
