import { BadValue } from "../refusal.js";

const CODES = new Set(Intl.supportedValuesOf("currency"));

/** Only the signs that belong to one currency. */
const SIGNS: Record<string, string> = {
  ...{ "£": "GBP", "€": "EUR", "₹": "INR", "₩": "KRW", "₺": "TRY", "₽": "RUB", ZŁ: "PLN", KČ: "CZK" },
  ...{
    US$: "USD",
    AU$: "AUD",
    A$: "AUD",
    CA$: "CAD",
    C$: "CAD",
    NZ$: "NZD",
    HK$: "HKD",
    MX$: "MXN",
    R$: "BRL",
  },
};

export function isCurrencyCode(text: string): boolean {
  return CODES.has(text);
}

/** The code for a sign that has just one. Any other text stays. */
export function codeOfSign(text: string): string {
  return SIGNS[text.toUpperCase().replace(" ", "")] ?? text;
}

export function readCurrency(text: string): string {
  const code = codeOfSign(text).toUpperCase();
  if (/^[A-Z]{3}$/.test(code)) return code;
  throw new BadValue("is not a three-letter currency code such as USD");
}
