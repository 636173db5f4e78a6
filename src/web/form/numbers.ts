// Numbers as a locale writes them. Without `locale`, it is the browser's.

/** A decimal as the API and the address write it. */
export const DECIMAL = /^-?\d+(\.\d+)?$/;

interface Marks {
  readonly group: string;
  readonly decimal: string;
  /** From zero to nine. */
  readonly digits: readonly string[];
}

function marksOf(locale: string | undefined): Marks {
  const format = new Intl.NumberFormat(locale);
  const parts = format.formatToParts(1_000_000.5);
  const mark = (type: string): string => parts.find((part) => part.type === type)?.value ?? "";
  return {
    group: mark("group"),
    decimal: mark("decimal"),
    digits: Array.from({ length: 10 }, (_, digit) => format.format(digit)),
  };
}

/** The decimal that was typed, or undefined. Groups must be whole, so "4.95" is no German number, and is not 495. */
export function parseNumber(text: string, locale?: string): string | undefined {
  const { group, decimal, digits } = marksOf(locale);
  // Keyboards lack the narrow spaces, curly apostrophes and Arabic marks that locales write.
  const groups = /\s/.test(group) ? /\s/ : /['’]/.test(group) ? /['’]/ : undefined;
  const plain = Array.from(text.replace(/\p{Cf}/gu, "").trim(), (character) => {
    if (digits.includes(character)) return digits.indexOf(character);
    if (character === decimal || (decimal === "٫" && character === ".")) return "d";
    if (character === group || groups?.test(character)) return "g";
    return /[\d+-]/.test(character) ? character : character === "−" ? "-" : "?";
  }).join("");
  const [, sign, whole = "", fraction = ""] =
    /^([+-]?)(\d*|[1-9]\d{0,2}(?:g\d{2,3})*g\d{3})(?:d(\d*))?$/.exec(plain) ?? [];
  if (!whole && !fraction) return undefined;
  return `${sign === "-" ? "-" : ""}${whole.replaceAll("g", "") || "0"}${fraction && `.${fraction}`}`;
}

/** A decimal as it would be typed. */
export function typedNumber(decimal: string, locale?: string): string {
  return decimal.replace(".", marksOf(locale).decimal);
}
