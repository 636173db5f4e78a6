import { counted, shown } from "./refusal.js";

export interface Outcome {
  readonly reports: readonly FileReport[];
  /** Of an update's dry run. The update that is given it applies just what was shown. */
  readonly token?: string;
}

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
  /** What was left out or cut short. */
  readonly warnings: readonly string[];
  /** Only in a dry run. */
  readonly preview?: Preview;
  /** Only in an update. */
  readonly unapplied?: Unapplied;
}

/** Each sentence is kept once, however many rows give cause for it. */
export type Remarks = Readonly<Record<"notes" | "warnings", Set<string>>>;

/** The values of stored customers and products that the file gives otherwise. An update leaves them as they are. */
export interface Unapplied {
  readonly count: number;
  /** `key` is a handle or a SKU. */
  readonly first: readonly (Record<"kind" | "key" | "field" | "given", string> & { stored: string | null })[];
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
  /** As `--map` takes it: with #2 after the second of one name. */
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

/** What was stored from a file and how it was read. */
export function summarise(report: FileReport, dryRun: boolean): string {
  const { file, columns, orders, updatedOrders, unchangedOrders, skippedOrders } = report;
  const { count = 0, first = [] } = report.unapplied ?? {};
  const stored = `${counted(report.lines, "line")} in ${counted(orders + updatedOrders, "order")}`;
  const read = columns.flatMap(({ name, field }) => (field ? [`${shown(name)} as ${field}`] : []));
  const unread = columns.flatMap(({ name, field }) => (field ? [] : [shown(name)]));
  // Cancelled orders often come with no price and no currency.
  const totals = report.totals.filter(
    (sums, _, all) => all.length === 1 || sums.currency !== null || money(sums) !== "0",
  );
  const facts: (readonly [label: string, fact: string | false | null])[] = [
    ...totals.map((sums) => ["Total", money(sums)] as const),
    ["New", `${counted(report.customers, "customer")}, ${counted(report.products, "product")}`],
    ["Updated", updatedOrders > 0 && counted(updatedOrders, "order")],
    ["Unchanged", unchangedOrders > 0 && counted(unchangedOrders, "order")],
    ["Skipped", skippedOrders > 0 && `${counted(skippedOrders, "order")} already stored`],
    ...first.map(({ kind, key, field, stored, given }) => {
      const kept = `${kind} ${shown(key)} keeps ${stored === null ? `no ${field}` : `its ${field} ${shown(stored)}`}`;
      return ["Not applied", `${kept}, where the file has ${shown(given)}`] as const;
    }),
    ["Not applied", count > first.length && `${count - first.length} more changes to customers and products`],
    ["Profile", report.profile],
    ["Format", report.format],
    ["Read", read.join(", ")],
    ["Not read", unread.join(", ")],
    ...report.notes.map((note) => ["Note", note] as const),
  ];
  return [
    dryRun ? `${file}: would import ${stored}. Nothing was stored.` : `${file}: imported ${stored}.`,
    ...facts.filter(([, fact]) => fact).map(([label, fact]) => `  ${`${label}:`.padEnd(11)} ${fact}`),
  ].join("\n");
}

function money({ currency, total, discount, shipping, tax, grandTotal }: CurrencyTotals): string {
  const lines = currency ? `${total} ${currency}` : total;
  const more = Object.entries({ discount, shipping, tax }).filter(([, amount]) => amount !== "0");
  if (more.length === 0) return lines;
  return `${lines}; ${more.map((part) => part.join(" ")).join(", ")}; grand total ${grandTotal}`;
}
