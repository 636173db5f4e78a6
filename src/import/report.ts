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
  /** Only in a dry run. */
  readonly preview?: Preview;
}

/** Enough of the new and the updated orders to see that a file was read as it is meant. Times are ISO 8601, in UTC. */
export interface Preview {
  readonly placed: { readonly first: string; readonly last: string } | null;
  /** The first few lines. */
  readonly sample: readonly SampleLine[];
  /** The first few of the updated orders, by how many lines they lose. */
  readonly updates: readonly OrderUpdate[];
  /** The stored lines that are deleted from all of the updated orders. */
  readonly removedLines: number;
}

export interface SampleLine {
  readonly number: string;
  readonly placedAt: string;
  readonly customer: string | null;
  readonly currency: string | null;
  readonly sku: string;
  readonly quantity: string;
  readonly unitPrice: string;
  readonly amount: string;
}

export interface OrderUpdate {
  readonly number: string;
  /** Counts of lines, as are `changed` and `added`. */
  readonly removed: number;
  readonly changed: number;
  readonly added: number;
  /** What changes in the order itself. */
  readonly values: readonly { readonly name: string; readonly from: string | null; readonly to: string }[];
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
