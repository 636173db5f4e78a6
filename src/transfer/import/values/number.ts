import type { Notation } from "./convention.js";
import { isCurrencyCode } from "./currency.js";

export type DecimalMark = "point" | "comma";

export const NUMBERS: Notation<DecimalMark> = {
  flag: "--decimal",
  choices: ["point", "comma"],
  complaint: "is not a number",
  parse: parseNumber,
};

/** Thousands come in threes, or in India in twos before the last three, and never after a lone zero or with an exponent. */
function digitsPattern(mark: string, separator: string): RegExp {
  const gap = `[${separator}'’\\s]`;
  const grouped = `[1-9]\\d{0,2}(?:${gap}\\d{3})+|[1-9]\\d?(?:${gap}\\d{2})+${gap}\\d{3}`;
  return new RegExp(`^(\\d*|(?!.*e)(?:${grouped}))(?:[${mark}](\\d*))?(?:e([+-]?\\d{1,2}))?$`, "i");
}

const DIGITS = { point: digitsPattern(".", ","), comma: digitsPattern(",", ".") };
/** Before or after the digits. Cents are left out, since they would change the value. */
const CURRENCY =
  /(?:(?:US|AU|CA|NZ|HK|MX|NT|[ACRS]) ?\$|(?!¢)\p{Sc}|[A-Z]{3}|kr\.?|zł|Kč|Fr\.|Rs\.?)(?:(?<!\d.*)|(?!.*\d))/u;
const SIGNED = /^(?:\+?([\d.,].*?)|[-−–]\s*(.+)|\((.+)\))$/;
const FULL_WIDTH = /[！-～]/g;
const LONGEST = 100;

/** Plain digits with a point: no exponent, and no zeros to spare. */
function parseNumber(text: string, mark: DecimalMark): string | undefined {
  if (text.length > LONGEST) return undefined;
  const narrow = text.replace(FULL_WIDTH, (wide) => wide.normalize("NFKC"));
  const signed = SIGNED.exec(withoutCurrency(narrow).replace(/^([\d.,].*)-$/, "-$1"));
  const [, positive, afterMinus, inBrackets] = signed ?? [];
  const digits = DIGITS[mark].exec((positive ?? afterMinus ?? inBrackets ?? "").trim());
  const [, grouped = "", fraction = "", exponent = "0"] = digits ?? [];
  const whole = grouped.replace(/\D/g, "");
  if (!whole && !fraction) return undefined;
  return plainDecimal(positive === undefined, whole + fraction, fraction.length - Number(exponent));
}

/** Without a percent sign, and with free as 0. */
export function bareAmount(text: string): string {
  if (text.endsWith("%")) return text.slice(0, -1).trim();
  return /^(?:free|gratis|gratuit|kostenlos)/i.test(text) ? "0" : text;
}

/** The sign or code that a number is written with. */
export function currencySign(text: string): string | undefined {
  return /[^\d.,-]/.test(text) ? CURRENCY.exec(text)?.[0] : undefined;
}

function withoutCurrency(text: string): string {
  return text
    .replace(CURRENCY, (sign) => (/^[A-Z]{3}$/.test(sign) && !isCurrencyCode(sign) ? sign : " "))
    .trim();
}

/** `digits` with the point `places` from their end. */
export function plainDecimal(negative: boolean, digits: string, places: number): string {
  const padded = places < 0 ? digits + "0".repeat(-places) : digits.padStart(places + 1, "0");
  const point = padded.length - Math.max(places, 0);
  const whole = padded.slice(0, point).replace(/^0+(?=\d)/, "");
  const fraction = padded.slice(point).replace(/0+$/, "");
  const magnitude = fraction ? `${whole}.${fraction}` : whole;
  return negative && magnitude !== "0" ? `-${magnitude}` : magnitude;
}
