import type { TransactionSql } from "postgres";
import type { ImportOptions } from "../options.js";
import type { Remarks } from "../remarks.js";
import type { FileReport } from "../report.js";
import type { TableReader } from "../rows/table-reader.js";
import { refuseStored, refuseUnwritten } from "./check.js";
import { compareOrders, dropComparison, keepChanged, skipStored } from "./compare.js";
import { unifyEmails, unifySpaces } from "./gather.js";
import { insertLines, numberLines } from "./insert-lines.js";
import { insertOrders } from "./insert-orders.js";
import { lineFieldsOf } from "./line-hash.js";
import { previewOrders, type UpdatePreview } from "./preview.js";
import { StoredRows } from "./stored-rows.js";
import { totalsOf } from "./totals.js";
import { updateOrders } from "./update.js";

export type Written = Omit<FileReport, "file" | "profile" | "format" | "columns" | "notes" | "warnings">;

/** Stores `file_orders` and their lines. */
export async function writeOrders(
  tx: TransactionSql,
  readers: readonly TableReader[],
  pricedLines: string,
  options: ImportOptions,
  remarks: Remarks,
  onProgress: (done: number) => void,
): Promise<Written> {
  const { update = false, skipExisting = false, dryRun = false } = options;
  const fields = lineFieldsOf((fact) => readers.some(({ columns }) => columns.facts.has(fact)));
  // Imports take turns from here on: two that stored the same keys in different orders would deadlock.
  await tx`select pg_advisory_xact_lock(hashtext('pagebound import'))`;
  const known = await StoredRows.in(tx);
  await known.refresh("products", "customers", "orders");
  if (update || skipExisting) await known.refresh("lines", "details");
  await unifyEmails(tx);
  if (!readers.some(({ columns }) => columns.profile?.isExact)) await unifySpaces(tx);
  const [{ all }] = await tx<[{ all: number }]>`select count(*)::int as all from file_orders`;

  const stored = update || skipExisting ? await compareOrders(tx, pricedLines, fields) : 0;
  const updatedOrders = update ? await keepChanged(tx, readers, known.sharded) : 0;
  if (skipExisting) await skipStored(tx, remarks);
  else if (!update) await refuseStored(tx, readers);
  onProgress(0);

  const created = await insertOrders(tx, known);
  await known.refresh("orders");
  if (created.orders + stored < all && !skipExisting) await refuseUnwritten(tx, readers);
  await numberLines(tx, pricedLines);
  let updates: UpdatePreview | undefined;
  if (updatedOrders > 0) {
    await known.refresh("lines", "details");
    updates = await updateOrders(tx, pricedLines, fields, remarks, dryRun);
    await known.refresh("orders");
  }
  const totals = await totalsOf(tx, pricedLines);
  const preview = dryRun && {
    updates: [],
    removedLines: 0,
    ...updates,
    ...(await previewOrders(tx, pricedLines)),
  };
  if (!dryRun) await insertLines(tx, onProgress);
  if (update || skipExisting) await dropComparison(tx);
  await known.drop();
  return {
    ...created,
    ...totals,
    ...(preview && { preview }),
    updatedOrders,
    unchangedOrders: update ? stored - updatedOrders : 0,
    skippedOrders: skipExisting ? all - created.orders : 0,
  };
}
