import { AMOUNT_DIGITS, PRICE_DIGITS } from "../../../db/limits.js";
import type { Columns, MoneyColumn } from "../columns/match.js";
import { canPrice, topicOf } from "../money/roles.js";
import { BadValue } from "../refusal.js";
import type { Remarks } from "../remarks.js";
import { asMoney } from "../values/amounts.js";
import { codeOfSign, isCurrencyCode } from "../values/currency.js";
import { bareAmount, currencySign } from "../values/number.js";
import type { Cells, Reader } from "./cells.js";
import type { Value } from "./entry.js";

/** How a column writes its amounts that are not zero. */
export type Spelling = "plain" | "percent" | "currency";

/** Reads the columns of money as numbers. What they mean is settled later, with the whole file in view. */
export class MoneyCells {
  readonly spellings: readonly Set<Spelling>[];
  readonly #readers: readonly Reader[];
  readonly #pricing: readonly number[];
  #sign: Value = null;

  constructor(
    private readonly columns: Columns,
    private readonly readNumber: Reader,
    private readonly remarks: Remarks,
  ) {
    const columnsWith = columns.money.map((column) => [column, new Set<Spelling>()] as const);
    this.spellings = columnsWith.map(([, spellings]) => spellings);
    this.#readers = columnsWith.map(([column, spellings]) => this.#readerOf(column, spellings));
    this.#pricing = columns.money.flatMap((column, at) => (canPrice(column) ? [at] : []));
  }

  /** `sign` is the currency that the amounts are written with: its code, or a sign that several share. */
  read(cells: Cells, isLine: boolean, mayBeUnpriced: boolean): { amounts: Value[]; sign: Value } {
    const { money, profile } = this.columns;
    this.#sign = null;
    const before = cells.problems.length;
    const amounts = this.#readers.map((read, at) => cells.optional(money[at]?.position ?? -1, read));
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

  #readerOf(column: MoneyColumn, spellings: Set<Spelling>): Reader {
    const digits = column.likely.includes("unitPrice") ? PRICE_DIGITS : AMOUNT_DIGITS;
    const [isPrice, mayBeShare] = [canPrice(column), /discount|tax/.test(topicOf(column))];
    return (text, isNumber) => {
      const isPercent = text.endsWith("%");
      const bare = isPrice || (isPercent && !mayBeShare) ? text : bareAmount(text);
      const amount = asMoney(this.readNumber(bare, isNumber), digits);
      if (amount === "0") return amount;
      const sign = currencySign(text);
      if (sign !== undefined) this.#addSign(codeOfSign(sign));
      spellings.add(isPercent ? "percent" : sign === undefined ? "plain" : "currency");
      if (
        spellings.has("percent") &&
        spellings.size > 1 &&
        !column.likely.every((role) => role?.endsWith("Percent"))
      ) {
        throw new BadValue("is in a column that has both percentages and amounts. Write all of it one way");
      }
      return amount;
    };
  }

  #addSign(sign: string): void {
    const other = this.#sign;
    if (other !== null && other !== sign && isCurrencyCode(other) && isCurrencyCode(sign)) {
      throw new BadValue(`is in ${sign}, and another amount of the row is in ${other}`);
    }
    if (other === null || isCurrencyCode(sign)) this.#sign = sign;
  }
}
