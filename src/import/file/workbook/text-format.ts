import lcid from "lcid";
import { format } from "numfmt";
import { currenciesOf } from "../../values/currency.js";
import { remembered } from "../../values/text.js";

/** What a style does to a cell's value, where that changes its meaning. Rounding and grouping do not. */
export interface NumberFormat {
  /** The cell's text. */
  readonly show: (value: number) => string;
  /** For a date, a percentage or cents, the text is the value. Otherwise the stored number is, and the text adds to it. */
  readonly replacesNumber?: true;
  /** For a format that adds to text too, as `"INV-"@` does. */
  readonly showText?: (text: string) => string;
}

/** For a format that adds text or zeros to a value, such as `"INV-"0000` or a currency's. */
export function textFormat(code: string): NumberFormat {
  const [forPositive = ""] = code.split(";");
  const named = code.replace(/\[\$([^\]-]+)-([^\]]+)]/g, nameCurrency);
  const shown = (value: number | string): string =>
    format(named, value, { throws: false, invalid: "" }).trim();
  const shownNumber = remembered((digits) => shown(Number(digits)));
  return {
    show: (value) => shownNumber(`${value}`),
    // Such a cell is refused, as "99¢" is in a CSV file. Its number alone would be a hundred times too much.
    ...(/¢|["\\]\s*(?:p|ct|cents?)\b/.test(forPositive) && { replacesNumber: true }),
    ...(forPositive.includes("@") && { showText: shown }),
  };
}

/**
 * `[$¥-411]` is the ¥ of the locale with that id, which is Japan's, and so becomes JPY. The American dollar stays a
 * bare $, since people in any country with a dollar pick it.
 */
function nameCurrency(whole: string, sign: string, locale: string): string {
  const country = (/^[\da-f]+$/i.test(locale) ? lcid.from(parseInt(locale, 16)) : locale)?.slice(-2);
  const code = currenciesOf(sign).find((one) => one.slice(0, 2) === country);
  return code && code !== "USD" ? `[$${code}]` : whole;
}
