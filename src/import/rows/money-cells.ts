import { AMOUNT_DIGITS, PRICE_DIGITS } from "../../db/limits.js";
import { canPrice, has, topicOf } from "../columns/fields.js";
import type { Columns, MoneyColumn } from "../columns/match.js";
import { BadValue } from "../refusal.js";
import { codeOfSign, currenciesOf, isCurrencyCode, minorUnitPlaces } from "../values/currency.js";
import { asMoney, bareAmount, currencySign, isAmount, scaled } from "../values/number.js";
import type { Cells, Value } from "./cells.js";
import type { ValueReaders } from "./value-readers.js";

/** How a column writes its amounts that are not zero. "merged" is in one cell for several rows. */
export type Spelling = "plain" | "percent" | "currency" | "merged";

/** Reads the columns of money as numbers. What they mean is settled later, with the whole file in view. */
export class MoneyCells {
  readonly spellings: readonly Set<Spelling>[];
  /** The places in `columns.money` of those that can price a line. */
  readonly pricing: readonly number[];
  /** The code that the columns' names give, as in `Price (EUR)`. */
  readonly #named: Value;
  readonly #readers: readonly ((cells: Cells) => Value)[];
  #sign: Value = null;

  constructor(
    private readonly columns: Columns,
    private readonly readers: ValueReaders,
  ) {
    const { money, units } = columns;
    this.spellings = money.map(() => new Set());
    this.pricing = money.flatMap((column, at) => (canPrice(column) ? [at] : []));
    this.#named = money.map(({ position }) => units[position]?.currency ?? "").find(isCurrencyCode) ?? null;
    this.#readers = money.map((column, at) => this.#readerOf(column, this.spellings[at]));
  }

  /** `sign` is the currency that the amounts are written with: its code, or a sign that several share. */
  read(cells: Cells, quantity: Value): { amounts: Value[]; sign: Value } {
    this.#sign = this.#named;
    const amounts = [quantity];
    for (const read of this.#readers) amounts.push(read(cells));
    return { amounts, sign: this.#sign };
  }

  /** The value of one column of money alone. */
  amount(cells: Cells, at: number): Value {
    this.#sign = null;
    return this.#readers[at]?.(cells) ?? null;
  }

  #readerOf(column: MoneyColumn, spellings = new Set<Spelling>()): (cells: Cells) => Value {
    const { position, kind, usual, rare } = column;
    const { currency: named, scale } = this.columns.units[position] ?? {};
    const digits = usual.includes("unitPrice") ? PRICE_DIGITS : AMOUNT_DIGITS;
    const [isPrice, mayBeShare] = [canPrice(column), /discount|tax|fee/.test(topicOf(column))];
    const isPercentage = usual.every((role) => role?.endsWith("Percent"));
    const isTaxName = kind === "taxShare" && this.columns.profile !== undefined;
    // Only a part of its name suggests money, so it may hold anything.
    const isDoubtful = kind.startsWith("maybe") || kind === "sellerFee" || isTaxName;
    // A merged price or rate holds for each of its rows. Any other merged amount is shown once, and counts once.
    const holdsForEachRow = (usual[0] ? usual : rare).some(
      (role) => has(role, "outOf") || has(role, "perUnit"),
    );

    const read = (cells: Cells, text: string, stored: string | undefined): string => {
      if (isDoubtful && !isAmount(stored ?? text)) return "";
      const isPercent = text.endsWith("%");
      const sign = currencySign(text);
      const currency = (): Value => (isPercent ? null : this.#currencyOf(cells, sign));
      const bare = (written: string): string =>
        isPrice || (isPercent && !mayBeShare) ? written : bareAmount(written);
      let number = this.readers.amount(bare(text), stored && bare(stored), scale ? undefined : currency);
      if (scale !== undefined && !isPercent)
        number = scaled(number, scale === "minor" ? -minorUnitPlaces(currency() ?? "") : scale);
      const amount = asMoney(number, digits);
      if (amount === "0") return amount;

      if (named !== undefined && !isDoubtful) this.#addSign(named);
      if (sign !== undefined && !isDoubtful) this.#addSign(codeOfSign(sign));
      spellings.add(isPercent ? "percent" : sign === undefined ? "plain" : "currency");
      if (spellings.has("percent") && (spellings.has("plain") || spellings.has("currency")) && !isPercentage)
        throw new BadValue("is in a column that has both percentages and amounts. Write all of it one way");
      return amount;
    };
    return (cells) => {
      if (cells.row.merged?.includes(position)) {
        if (!holdsForEachRow) return null;
        spellings.add("merged");
      }
      return cells.optional(position, (text, stored) => read(cells, isTaxName ? rateIn(text) : text, stored));
    };
  }

  #currencyOf(cells: Cells, sign: string | undefined): Value {
    const written = [sign, cells.text("currency")].map((text) => (text ? codeOfSign(text) : ""));
    const given = this.readers.options.currency;
    return written.find(isCurrencyCode) ?? this.#named ?? given?.get(sign ?? "") ?? given?.get("") ?? null;
  }

  #addSign(sign: string): void {
    const other = this.#sign ?? sign;
    if (other !== sign && !currenciesOf(sign).some((code) => currenciesOf(other).includes(code)))
      throw new BadValue(`is in ${sign}, and another amount of the row, or a column's name, is in ${other}`);
    this.#sign = isCurrencyCode(other) ? other : sign;
  }
}

/** Of a tax's name, such as "20% (VAT on Income)". */
function rateIn(name: string): string {
  return /\d[\d.,]* ?%/.exec(name)?.[0] ?? "";
}
