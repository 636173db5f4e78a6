import { has } from "../money/roles.js";
import { BadValue } from "../refusal.js";
import type { Remarks } from "../remarks.js";
import type { Cells, Place } from "./cells.js";

const LABEL =
  /^\s*(?:(?:grand|sub|sous|zwischen|gesamt)[ -]?)?(?:tota(?:l|ls|le|al|ux)|summe|sum|gesamt)(?: (?:for .*|\p{L}+))?\s*:?\s*$/iu;
/** A row of totals may sum the rows since any of so many before it. */
const LEVELS = 8;

/** Knows a spreadsheet's rows of totals, and holds them against the rows above. */
export class TotalRows {
  readonly #places: readonly Place[];
  readonly #sums: number[];
  readonly #earlier: (readonly number[])[] = [];
  #rows = 0;

  constructor(
    { money }: Cells["columns"],
    /** Reads the quantity at 0, and the columns of money after it. */
    private readonly read: (cells: Cells, at: number) => string | null,
    private readonly remarks: Remarks,
  ) {
    this.#places = ["quantity", ...money.map(({ position }) => position)];
    this.#sums = this.#places.map(() => 0);
  }

  /** The quantity, then the money. */
  add(values: readonly (string | null)[]): void {
    this.#rows++;
    for (let at = 0; at < values.length; at++) this.#sums[at] = (this.#sums[at] ?? 0) + Number(values[at]);
  }

  /** Whether the row is one of totals. If it is, but they are not those of the rows above, it has a problem. */
  takes(cells: Cells): boolean {
    const [order, product] = [
      cells.text("order"),
      cells.text(cells.firstOf("sku", "productName", "description")),
    ];
    if (this.#rows === 0 || (order !== null && product !== null) || cells.text("date")?.match(/\d/))
      return false;
    const isLabelled = cells.row.cells.some((cell) => LABEL.test(cell));
    if (!isLabelled && (order !== null || product !== null)) return false;

    const before = cells.problems.length;
    const stated = this.#places.flatMap((place, at) => {
      const likely = cells.columns.money[at - 1]?.likely[0];
      // Prices and rates are not summed.
      const isSum = likely !== "unitPrice" && !has(likely, "outOf") && /\d/.test(cells.text(place) ?? "");
      return isSum ? [{ place, at, value: Number(this.read(cells, at)) }] : [];
    });
    // Each row may have been rounded to cents for show.
    const slack = 0.005 * (this.#rows + 1);
    const agree = ({ at, value }: (typeof stated)[number]): boolean =>
      [[], ...this.#earlier].some(
        (start) => Math.abs((this.#sums[at] ?? 0) - (start[at] ?? 0) - value) <= slack,
      );
    const wrong = stated.find((total) => !agree(total));
    if (!isLabelled && (wrong || stated.length === 0)) return ((cells.problems.length = before), false);

    if (wrong) {
      cells.optional(wrong.place, () => {
        const sum = Number((this.#sums[wrong.at] ?? 0).toFixed(2));
        throw new BadValue(
          `is not ${sum}, the sum of the rows above. If none is missing, delete this row of totals`,
        );
      });
    }
    this.#earlier.splice(0, this.#earlier.push([...this.#sums]) - LEVELS);
    this.remarks.notes.add(
      stated.length > 0
        ? "Left out a row of totals, which agrees with the rows above."
        : "Left out a row of totals.",
    );
    return true;
  }
}
