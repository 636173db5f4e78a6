import { BadValue } from "../refusal.js";

const CODES = new Set(Intl.supportedValuesOf("currency"));

/** Only the signs that belong to one currency. */
const SIGNS: Record<string, string> = { "£": "GBP", "€": "EUR", "₹": "INR" };

export function isCurrencyCode(text: string): boolean {
  return CODES.has(text);
}

export function readCurrency(text: string): string {
  const code = SIGNS[text.toUpperCase()] ?? text.toUpperCase();
  if (/^[A-Z]{3}$/.test(code)) return code;
  throw new BadValue("is not a three-letter currency code such as USD");
}
