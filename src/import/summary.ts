import { counted, shown } from "./refusal.js";
import type { CurrencyTotals, FileReport } from "./report.js";

/** What was stored from a file and how it was read. */
export function summarise(report: FileReport, dryRun: boolean): string {
  const { file, columns, orders, updatedOrders, unchangedOrders, skippedOrders } = report;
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
    ["Profile", report.profile],
    ["Format", report.format],
    ["Read", read.join(", ")],
    ["Not read", unread.join(", ")],
    ...report.notes.map((note) => ["Note", note] as const),
  ];
  return [
    dryRun ? `${file}: would import ${stored}. Nothing was stored.` : `${file}: imported ${stored}.`,
    ...facts.filter(([, fact]) => fact).map(([label, fact]) => `  ${`${label}:`.padEnd(12)}${fact}`),
  ].join("\n");
}

function money({ currency, total, discount, shipping, tax, grandTotal }: CurrencyTotals): string {
  const lines = currency ? `${total} ${currency}` : total;
  const more = Object.entries({ discount, shipping, tax }).filter(([, amount]) => amount !== "0");
  if (more.length === 0) return lines;
  return `${lines}; ${more.map((part) => part.join(" ")).join(", ")}; grand total ${grandTotal}`;
}
