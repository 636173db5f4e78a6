/** What an import did with a file, or with the files that it joined. Plain data, so it can be sent as JSON. */
export interface FileReport {
  readonly file: string;
  /** The system whose export it is. */
  readonly profile: string | null;
  readonly format: string;
  readonly columns: readonly ColumnReport[];
  /** The lines of the new and the updated orders. */
  readonly lines: number;
  /** New ones, as are `customers` and `products`. */
  readonly orders: number;
  readonly customers: number;
  readonly products: number;
  readonly updatedOrders: number;
  readonly unchangedOrders: number;
  readonly skippedOrders: number;
  /** Of the new and the updated orders. */
  readonly totals: readonly CurrencyTotals[];
  /** How something was read, and what was checked. */
  readonly notes: readonly string[];
  /** What may be wrong. */
  readonly warnings: readonly string[];
}

export interface ColumnReport {
  readonly name: string;
  /** Null if it was not read. */
  readonly field: string | null;
}

export interface CurrencyTotals {
  readonly currency: string | null;
  /** Of the lines. */
  readonly total: string;
  readonly discount: string;
  readonly shipping: string;
  readonly tax: string;
  readonly grandTotal: string;
}
