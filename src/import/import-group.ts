import type { TransactionSql } from "postgres";
import { errorCode } from "../db/failure.js";
import type { Group } from "./group-tables.js";
import { settleMoney } from "./money/settle-money.js";
import { slotsOf, type Reading, type Slot } from "./money/slots.js";
import type { ImportOptions, Progress } from "./options.js";
import { about, BadInput } from "./refusal.js";
import { Remarks } from "./remarks.js";
import type { ColumnReport, FileReport } from "./report.js";
import { openReader, type TableReader } from "./rows/table-reader.js";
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

  const readers: TableReader[] = [];
  for (const { table, columns } of group) {
    readers.push(await about(table.name, () => openReader(table, columns, options, remarks)));
  }
  // What a list of orders says comes before what their lines repeat.
  readers.sort((a, b) => Number(a.hasLines) - Number(b.hasLines));
  const slotsByTable = slotsOf(readers);
  const slots = [...new Set(slotsByTable.flat())];
  await createStage(tx, slots);

  let hasOrderRows = false;
  for (const [index, reader] of readers.entries()) {
    const { name } = reader.table;
    await about(name, async () => {
      const { rows, lines } = await stage(
        tx,
        reader.entries(progress(name, "Reading")),
        slotsByTable[index] ?? [],
        index,
      );
      // An empty store's export is a header alone.
      if (rows === 0 && !reader.columns.profile?.isExact) throw new BadInput("It has a header but no rows.");
      if (rows > 0 && lines === 0 && reader.hasLines)
        throw new BadInput("None of its rows is a line of an order.");
      hasOrderRows ||= rows > lines;
    });
  }

  const file = readers.map(({ table }) => table.name).join(" with ");
  const profile = readers.map(({ columns }) => columns.profile).findLast(Boolean);
  return about(file, async () => {
    const money = await settleMoney(tx, slots, profile, options, remarks);
    await gatherOrders(tx, money, profile !== undefined);
    if (hasOrderRows) await leaveOutEmptyOrders(tx, remarks);
    await checkOrders(tx, readers, remarks);
    const written = await writeOrders(
      tx,
      readers,
      money.lines,
      options,
      remarks,
      progress(file, "Storing"),
    ).catch((error: unknown) => {
      const isTooLarge = errorCode(error) === CHECK_VIOLATION && /_fits"/.test(String(error));
      throw isTooLarge
        ? new BadInput("A price or a sum that follows from its amounts is too large to store.")
        : error;
    });
    await dropStage(tx);
    return {
      file,
      profile: profile?.name ?? null,
      format: [...new Set(readers.map(({ table }) => table.format))].join("; "),
      columns: readers.flatMap((reader, index) =>
        columnsAsRead(reader, slotsByTable[index] ?? [], money.reading),
      ),
      ...written,
      notes: [...remarks.notes],
      warnings: [...remarks.warnings],
    };
  });
}

function columnsAsRead({ columns }: TableReader, slots: readonly Slot[], reading: Reading): ColumnReport[] {
  return columns.names.flatMap((name, position) => {
    const slot = slots[columns.money.findIndex((column) => column.position === position)];
    const fact = [...columns.facts].findLast(([, positions]) => positions.includes(position))?.[0];
    const role = slot && (reading.has(slot) ? reading.get(slot) : slot.likely[0]);
    const field = fact ?? role ?? null;
    return name || field ? [{ name, field }] : [];
  });
}
