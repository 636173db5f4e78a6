import { DELIMITERS } from "./file/header.js";
import type { FileReport } from "./import-files.js";
import { counted, shown } from "./refusal.js";

/** What was stored from a file and how it was read. */
export function summarise(report: FileReport, dryRun: boolean): string {
  const { file, encoding, header, lines, orders, customers, products, skippedOrders, amount, ownAmounts } =
    report;
  const { names, positions } = header.columns;
  const read = [...positions].sort(([, a], [, b]) => a - b);
  const unread = names.filter((name, at) => name && !read.some(([, position]) => position === at));
  const stored = `${counted(lines, "line")} in ${counted(orders, "order")}`;
  const facts = [
    ["Total", amount],
    ["New", `${counted(customers, "customer")}, ${counted(products, "product")}`],
    ["Skipped", skippedOrders > 0 && `${counted(skippedOrders, "order")} already stored`],
    [
      "Own totals",
      ownAmounts > 0 && `${counted(ownAmounts, "line")} where the total is not quantity × price`,
    ],
    [
      "Format",
      `${encoding}, ${DELIMITERS[header.delimiter] ?? shown(header.delimiter)}, header on line ${header.line}`,
    ],
    ["Read", read.map(([field, position]) => `${shown(names[position] ?? "")} as ${field}`).join(", ")],
    ["Not read", unread.map(shown).join(", ")],
  ] as const;
  return [
    dryRun ? `${file}: would import ${stored}. Nothing was stored.` : `${file}: imported ${stored}.`,
    ...facts.filter(([, fact]) => fact).map(([label, fact]) => `  ${`${label}:`.padEnd(12)}${fact}`),
  ].join("\n");
}
