import type { Columns } from "../columns/match.js";
import type { Row } from "../file/table.js";
import { argument, counted, shown } from "../refusal.js";
import type { Remarks } from "../remarks.js";
import { isNoValue } from "../values/text.js";

// A ledger lists every movement of money, and has a column that gives each row's type.

const SALE =
  /^(?:order|sale|invoice|sales receipt|bestellung|verkauf|commande|vente|pedido|venta|venda|ordine|vendita|bestelling|verkoop)$/i;
const REFUND =
  /^(?:refund(?: receipt)?|credit (?:memo|note)|(?:rück)?erstattung|remboursement|reembolso|rimborso|terugbetaling)$/i;
const NO_SALE =
  /\b(?:pay ?out|fees?|transfer|withdrawal|hold|reserve|adjustment|(?:shipping|postage) label|dispute|claim|estimate|quote|auszahlung|gebühr|virement|versement)\b/i;

const MOST_TYPES_NAMED = 5;

/** Whether a value shows that a column called Type gives the type of a transaction, and not of a product. */
export function isTransactionType(text: string): boolean {
  return SALE.test(text) || REFUND.test(text) || /^pay ?out$/i.test(text);
}

/** Decides which of a table's rows are sales, and counts the others. */
export class Ledger {
  readonly #noSales = new LeftOut();
  readonly #withoutQuantity = new LeftOut();

  constructor(private readonly columns: Columns) {}

  leavesOut(row: Row): boolean {
    const { facts, profile } = this.columns;
    if (!facts.has("rowType")) return false;
    const cell = (fact: "rowType" | "order" | "quantity"): string => {
      const text = row.cells[facts.get(fact)?.[0] ?? -1]?.trim() ?? "";
      return isNoValue(text) ? "" : text;
    };
    const type = cell("rowType");
    // In a known export, a row with no type is a subtotal or a footer.
    if (!type) return profile !== undefined;
    if (SALE.test(type)) return false;

    const lacksQuantity = facts.has("quantity") && !cell("quantity") && !profile?.countsOne;
    const isNoSale =
      !REFUND.test(type) &&
      (profile !== undefined || NO_SALE.test(type) || (lacksQuantity && !cell("order")));
    if (isNoSale) this.#noSales.add(type);
    else if (lacksQuantity) this.#withoutQuantity.add(type);
    return isNoSale || lacksQuantity;
  }

  report(remarks: Remarks): void {
    const { names, facts, profile } = this.columns;
    if (this.#noSales.rows > 0) {
      const column = argument(names[facts.get("rowType")?.[0] ?? -1] ?? "");
      const advice = profile ? "" : ` If they are, pass --ignore ${column}.`;
      remarks.notes.add(
        `Left out ${counted(this.#noSales.rows, "row")} of types that are not sales: ${this.#noSales.types()}.${advice}`,
      );
    }
    if (this.#withoutQuantity.rows > 0) {
      remarks.warnings.add(
        `Left out ${counted(this.#withoutQuantity.rows, "row")} of type ${this.#withoutQuantity.types()} with no quantity. Their amounts are not in their orders' totals.`,
      );
    }
  }
}

class LeftOut {
  rows = 0;
  readonly #types = new Set<string>();

  add(type: string): void {
    this.rows++;
    if (this.#types.size < MOST_TYPES_NAMED) this.#types.add(type);
  }

  types(): string {
    return [...this.#types].map(shown).join(", ");
  }
}
