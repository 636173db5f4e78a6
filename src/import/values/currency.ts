import { remembered } from "./text.js";

const CODES = new Set(Intl.supportedValuesOf("currency"));

/** Signs that the locale data lacks or gives to another currency, and the commonest, since that data is slow to load. */
const CUSTOMARY_SIGNS: Partial<Record<string, string[]>> = {
  "€": ["EUR"],
  "£": ["GBP"],
  c$: ["CAD"],
  s$: ["SGD"],
  fr: ["CHF", "XOF"],
  rs: ["INR", "PKR", "LKR", "NPR", "MUR"],
  tl: ["TRY"],
  euro: ["EUR"],
  грн: ["UAH"],
  руб: ["RUB", "BYN"],
  元: ["CNY", "TWD"],
  원: ["KRW"],
};

/** Node also gives 0 decimals for some currencies whose cents are out of use but are still counted, such as HUF. */
const WITHOUT_MINOR_UNIT = /BIF|CLP|DJF|GNF|ISK|JPY|KMF|KRW|PYG|RWF|UGX|VND|VUV|XAF|XOF|XPF/;

let currenciesBySign: Map<string, string[]> | undefined;

export function isCurrencyCode(text: string): boolean {
  return CODES.has(text);
}

/** The currencies that a code, sign or name can stand for: one for € or Rp, and many for $ or kr. */
export const currenciesOf = remembered((text): readonly string[] => {
  if (CODES.has(text)) return [text];
  const key = signKey(text);
  const listed = Object.hasOwn(CUSTOMARY_SIGNS, key)
    ? CUSTOMARY_SIGNS[key]
    : (currenciesBySign ??= signsInLocaleData()).get(key);
  if (listed) return listed;
  // Any dollar can be written with its country, as in US$ and AU$.
  const code = /^[a-z]{2}\$$/.test(key) ? key.replace("$", "d") : key;
  return CODES.has(code.toUpperCase()) ? [code.toUpperCase()] : [];
});

/** The code for a sign that has just one, or else the sign. A single letter is too weak a sign to name a currency. */
export function codeOfSign(text: string): string {
  const [code, other] = currenciesOf(text);
  return code && !other && !/^[a-z]\.?$/i.test(text) ? code : text;
}

/** How many decimals prices in this currency are written with. Undefined if it is no known currency. */
export const decimalsOf = remembered((currency) => {
  if (!CODES.has(currency)) return undefined;
  return new Intl.NumberFormat("en", { style: "currency", currency }).resolvedOptions().maximumFractionDigits;
});

/** The power of ten by which the currency's smallest unit is divided from its main one: 2 for cents, 0 for yen. */
export function minorUnitPlaces(currency: string): number {
  return WITHOUT_MINOR_UNIT.test(currency) ? 0 : decimalsOf(currency) || 2;
}

function signKey(sign: string): string {
  return sign.normalize("NFKC").toLowerCase().replace(/[.\s\p{Cf}]/gu, ""); // prettier-ignore
}

/** How each currency is written in English and in its own country, whose code its own starts with. */
function signsInLocaleData(): Map<string, string[]> {
  const signs = new Map<string, string[]>();
  const international: [string, string[]][] = [];
  for (const currency of CODES) {
    const region = currency.slice(0, 2);
    const home = `${new Intl.Locale(`und-${region}`).maximize().language}-${region}`;
    const written = (locale: string, currencyDisplay: "symbol" | "narrowSymbol" | "name"): string =>
      new Intl.NumberFormat(locale, { style: "currency", currency, currencyDisplay })
        .formatToParts(1)
        .find(({ type }) => type === "currency")?.value ?? currency;
    const english = written("en", "symbol");
    const all = [english, written("en", "narrowSymbol"), written(home, "symbol"), written(home, "name")];
    for (const key of new Set(all.filter((sign) => sign !== currency).map(signKey))) {
      signs.set(key, [...(signs.get(key) ?? []), currency]);
    }
    // The English sign of a currency, such as ₩, is understood as that one everywhere. That is not so for $ and ¥.
    if (english !== currency && !/^[$¥]$/.test(english)) international.push([signKey(english), [currency]]);
  }
  return new Map([...signs, ...international]);
}
