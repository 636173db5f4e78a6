import { AMOUNT_DIGITS, PRICE_DIGITS } from "../../db/limits.js";
import type { Columns, MoneyColumn } from "../columns/match.js";
import { canPrice, has, topicOf } from "../money/roles.js";
import { BadValue, shown } from "../refusal.js";
import type { Remarks } from "../remarks.js";
import { asMoney } from "../values/amounts.js";
import { codeOfSign, isCurrencyCode, minorUnitPlaces } from "../values/currency.js";
import { bareAmount, currencySign, scaled } from "../values/number.js";
import type { Cells } from "./cells.js";
import type { Value } from "./entry.js";
import type { ValueReaders } from "./value-readers.js";

/** How a column writes its amounts that are not zero. "merged" is in one cell for several rows. */
export type Spelling = "plain" | "percent" | "currency" | "merged";

/** Reads the columns of money as numbers. What they mean is settled later, with the whole file in view. */
export class MoneyCells {
  readonly spellings: readonly Set<Spelling>[];
  /** The code that the columns' names give, as in `Price (EUR)`. */
  readonly currency: Value;
  readonly #readers: readonly ((cells: Cells) => Value)[];
  readonly #pricing: readonly number[];
  #sign: Value = null;

  constructor(
    private readonly columns: Columns,
    private readonly readers: ValueReaders,
    private readonly remarks: Remarks,
  ) {
    const columnsWith = columns.money.map((column) => [column, new Set<Spelling>()] as const);
    this.spellings = columnsWith.map(([, spellings]) => spellings);
    this.currency =
      columns.money.map(({ position }) => columns.units[position]?.currency ?? "").find(isCurrencyCode) ??
      null;
    this.#readers = columnsWith.map(([column, spellings]) => this.#readerOf(column, spellings));
    this.#pricing = columns.money.flatMap((column, at) => (canPrice(column) ? [at] : []));
  }

  /** `sign` is the currency that the amounts are written with: its code, or a sign that several share. */
  read(cells: Cells, isLine: boolean, mayBeUnpriced: boolean): { amounts: Value[]; sign: Value } {
    const { money, profile } = this.columns;
    this.#sign = this.currency;
    const before = cells.problems.length;
    const amounts = this.#readers.map((read) => read(cells));
    const [first] = this.#pricing;
    const isUnpriced = isLine && this.#pricing.every((at) => amounts[at] === null);
    if (first !== undefined && isUnpriced && cells.problems.length === before) {
      amounts[first] = "0";
      if (mayBeUnpriced)
        this.remarks.notes.add(
          "A line with no price is stored at 0 if it is cancelled or its quantity is 0.",
        );
      else if (profile?.omitsPrices)
        this.remarks.warnings.add("Some lines have no price, and are stored at 0.");
      else cells.missing(money[first]?.position ?? -1);
    }
    return { amounts, sign: this.#sign };
  }

  /** The value of one column of money alone. */
  amount(cells: Cells, at: number): Value {
    this.#sign = null;
    return this.#readers[at]?.(cells) ?? null;
  }

  #readerOf(column: MoneyColumn, spellings: Set<Spelling>): (cells: Cells) => Value {
    const { position, likely } = column;
    const name = this.columns.names[position] ?? "";
    const { currency: named, scale } = this.columns.units[position] ?? {};
    const digits = likely.includes("unitPrice") ? PRICE_DIGITS : AMOUNT_DIGITS;
    const [isPrice, mayBeShare] = [canPrice(column), /discount|tax/.test(topicOf(column))];
    const isPercentage = likely.every((role) => role?.endsWith("Percent"));
    // A merged price or rate holds for each of its rows. Any other merged amount is shown once, and counts once.
    const holdsForEachRow = [...likely, ...(likely[0] ? [] : column.possible)].some(
      (role) => has(role, "outOf") || has(role, "perUnit"),
    );
    if (scale === undefined && /(?<!\d)10{2,}(?!\d)/.test(name) && !likely.includes("pricedPer")) {
      this.remarks.warnings.add(
        `Column ${shown(name)} was read as it stands, although its name may give a factor.`,
      );
    }

    const read = (cells: Cells, text: string, stored: string | undefined): string => {
      const isPercent = text.endsWith("%");
      const sign = currencySign(text);
      const currency = (): Value => (isPercent ? null : this.#currencyOf(cells, sign));
      const bare = (written: string): string =>
        isPrice || (isPercent && !mayBeShare) ? written : bareAmount(written);
      let number = this.readers.amount(bare(text), stored && bare(stored), scale ? undefined : currency);
      if (scale !== undefined && !isPercent)
        number = scaled(number, scale === "minor" ? -this.#minorPlaces(currency()) : scale);
      const amount = asMoney(number, digits);
      if (amount === "0") return amount;

      if (named !== undefined) this.#addSign(named);
      if (sign !== undefined) this.#addSign(codeOfSign(sign));
      spellings.add(isPercent ? "percent" : sign === undefined ? "plain" : "currency");
      if (
        spellings.has("percent") &&
        (spellings.has("plain") || spellings.has("currency")) &&
        !isPercentage
      ) {
        throw new BadValue("is in a column that has both percentages and amounts. Write all of it one way");
      }
      return amount;
    };
    return (cells) => {
      if (cells.row.merged?.includes(position)) {
        if (!holdsForEachRow) return null;
        spellings.add("merged");
      }
      return cells.optional(position, (text, stored) => read(cells, text, stored));
    };
  }

  #currencyOf(cells: Cells, sign: string | undefined): Value {
    const written = [sign, cells.text("currency")].map((text) => (text ? codeOfSign(text) : ""));
    return written.find(isCurrencyCode) ?? this.currency;
  }

  #minorPlaces(currency: Value): number {
    const places = currency === null ? 2 : minorUnitPlaces(currency);
    if (places !== 2) {
      this.remarks.warnings.add(
        `${currency} has no cents, so its amounts were taken to be in its smallest unit, of which ${10 ** places} make one.`,
      );
    }
    return places;
  }

  #addSign(sign: string): void {
    const other = this.#sign;
    if (other !== null && other !== sign && isCurrencyCode(other) && isCurrencyCode(sign)) {
      throw new BadValue(`is in ${sign}, and another amount of the row, or a column's name, is in ${other}`);
    }
    if (other === null || isCurrencyCode(sign)) this.#sign = sign;
  }
}
