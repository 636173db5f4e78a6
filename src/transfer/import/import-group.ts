import type { TransactionSql } from "postgres";
import { errorCode } from "../../db/failure.js";
import type { Group } from "./group-tables.js";
import { settleMoney } from "./money/settle-money.js";
import { slotsOf, type Reading, type Slot } from "./money/slots.js";
import type { ImportOptions, Progress } from "./options.js";
import { about, Refusal } from "./refusal.js";
import { Remarks } from "./remarks.js";
import type { ColumnReport, FileReport } from "./report.js";
import { openPart, type Part } from "./rows/read-entries.js";
import { checkOrders, leaveOutEmptyOrders } from "./store/check.js";
import { gatherOrders } from "./store/gather.js";
import { createStage, dropStage, stage } from "./store/stage.js";
import { writeOrders } from "./store/write-orders.js";

const CHECK_VIOLATION = "23514";

/** Stages a group's rows, settles what their money means, checks the orders that they make, and writes those. */
export async function importGroup(
  tx: TransactionSql,
  group: Group,
  options: ImportOptions,
): Promise<FileReport> {
  const remarks = new Remarks();
  const progress = (file: string, step: Progress["step"]) => (done: number) => {
    options.signal?.throwIfAborted();
    options.onProgress?.({ file, step, done });
  };

  const parts: Part[] = [];
  for (const { table, columns } of group) {
    if (table.warning) remarks.warnings.add(table.warning);
    parts.push(await about(table.name, () => openPart(table, columns, options, remarks)));
  }
  // What a list of orders says comes before what their lines repeat.
  parts.sort((a, b) => Number(a.hasLines) - Number(b.hasLines));
  const slotsByPart = slotsOf(parts);
  const slots = [...new Set(slotsByPart.flat())];
  await createStage(tx, slots);

  let hasOrderRows = false;
  for (const [index, part] of parts.entries()) {
    const { name } = part.table;
    await about(name, async () => {
      const { rows, lines } = await stage(
        tx,
        part.entries(progress(name, "Reading")),
        slotsByPart[index] ?? [],
        index,
      );
      // An empty store's export is a header alone.
      if (rows === 0 && !part.columns.profile?.isExact) throw new Refusal("It has a header but no rows.");
      if (rows > 0 && lines === 0 && part.hasLines)
        throw new Refusal("None of its rows is a line of an order.");
      hasOrderRows ||= rows > lines;
    });
  }

  const file = parts.map(({ table }) => table.name).join(" with ");
  const profile = parts.map(({ columns }) => columns.profile).findLast(Boolean);
  return about(file, async () => {
    const money = await settleMoney(tx, slots, profile, options, remarks);
    await gatherOrders(tx, money, profile !== undefined);
    if (hasOrderRows) await leaveOutEmptyOrders(tx, remarks);
    await checkOrders(tx, parts, remarks);
    const written = await writeOrders(
      tx,
      parts,
      money.lines,
      options,
      remarks,
      progress(file, "Storing"),
    ).catch((error: unknown) => {
      const isTooLarge = errorCode(error) === CHECK_VIOLATION && /_fits"/.test(String(error));
      throw isTooLarge
        ? new Refusal("A price or a sum that follows from its amounts is too large to store.")
        : error;
    });
    await dropStage(tx);
    return {
      file,
      profile: profile?.name ?? null,
      format: [...new Set(parts.map(({ table }) => table.format))].join("; "),
      columns: parts.flatMap((part, index) => columnsAsRead(part, slotsByPart[index] ?? [], money.reading)),
      ...written,
      notes: [...remarks.notes],
      warnings: [...remarks.warnings],
    };
  });
}

function columnsAsRead({ columns }: Part, slots: readonly Slot[], reading: Reading): ColumnReport[] {
  return columns.names.flatMap((name, position) => {
    const slot = slots[columns.money.findIndex((column) => column.position === position)];
    const fact = [...columns.facts].findLast(([, positions]) => positions.includes(position))?.[0];
    const role = slot && (reading.has(slot) ? reading.get(slot) : slot.likely[0]);
    const field = fact ?? role ?? null;
    return name || field ? [{ name, field }] : [];
  });
}
