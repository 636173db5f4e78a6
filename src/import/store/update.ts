import type { TransactionSql } from "postgres";
import { counted } from "../refusal.js";
import type { Remarks } from "../remarks.js";
import { ORDER_VALUES } from "./compare.js";
import { insertDetails, LINE_VALUES, linesToStore } from "./insert-lines.js";
import { lineHash, storedLines, type LineFields } from "./line-hash.js";
import { DETAILS, ORDER_LINES, ORDERS } from "./names.js";
import { previewUpdates, type UpdatePreview } from "./preview.js";

const WITH_CHANGED_LINES = "select order_id from changed_orders where lines_differ";

const UPDATE_ORDERS = `
  update ${ORDERS} stored
  set ${ORDER_VALUES.map((value) => `${value} = coalesce(given.${value}, stored.${value})`).join(", ")},
      customer_id = coalesce(buyer.customer_id, stored.customer_id)
  from changed_orders changed join file_orders given using (number)
  left join known_customers buyer on buyer.handle = given.handle collate "default"
  where stored.order_id = changed.order_id and differs`;

/**
 * Pairs a `file_line` with a stored `line_number`, or with none. Lines that are alike pair first and drop out. The rest
 * pair by their number in an export, and otherwise by product, in order.
 */
function pairLines(fields: LineFields): string {
  const key = fields.isNumbered ? "line_number" : "product_id";
  const hashed = (place: string, lines: string): string => `
    select *, row_number() over (partition by order_id, hash order by ${place}) as nth
    from (select order_id, ${place}, ${key} as key, ${lineHash(fields)} as hash from ${lines}) hashed`;
  const leftOver = (place: string): string => `
    select order_id, key, ${place}, row_number() over (partition by order_id, key order by ${place}) as nth
    from unlike where ${place} is not null`;
  return `
    with unlike as (
      select order_id, file_line, line_number, coalesce(given.key, stored.key) as key
      from (${hashed("file_line", "changed_lines")}) given
      full join (${hashed("line_number", storedLines(fields, WITH_CHANGED_LINES))}) stored using (order_id, hash, nth)
      where file_line is null or line_number is null)
    select order_id, file_line, line_number
    from (${leftOver("file_line")}) given full join (${leftOver("line_number")}) stored using (order_id, key, nth)`;
}

/** Brings `changed_orders` up to date. Their new lines join `numbered_lines`, to be inserted with the others. */
export async function updateOrders(
  tx: TransactionSql,
  pricedLines: string,
  fields: LineFields,
  remarks: Remarks,
  withPreview: boolean,
): Promise<UpdatePreview | undefined> {
  await tx.unsafe(`
    create temporary table changed_lines as ${linesToStore(pricedLines, `order_id in (${WITH_CHANGED_LINES})`)};
    analyze changed_lines (order_id, file_line);
    create temporary table line_pairs as ${pairLines(fields)};
    analyze line_pairs`);
  const preview = withPreview ? await previewUpdates(tx) : undefined;
  await tx.unsafe(UPDATE_ORDERS);

  const removed = await tx.unsafe(`
    delete from ${ORDER_LINES} stored using line_pairs pair
    where (stored.order_id, stored.line_number) = (pair.order_id, pair.line_number) and file_line is null`);

  const values = LINE_VALUES.split(", ").filter(
    (value) =>
      (value !== "description" || fields.description) && (value !== "shipped_at" || fields.shippedAt),
  );
  const changed = await tx.unsafe(`
    update ${ORDER_LINES} stored set ${values.map((value) => `${value} = given.${value}`).join(", ")}
    from line_pairs pair join changed_lines given using (order_id, file_line)
    where (stored.order_id, stored.line_number) = (pair.order_id, pair.line_number)`);
  if (fields.isNumbered) {
    await tx.unsafe(
      `delete from ${DETAILS} where (order_id, line_number) in (select order_id, line_number from line_pairs)`,
    );
    await insertDetails(
      tx,
      "select order_id, line_number, details from line_pairs join changed_lines using (order_id, line_number)",
    );
  }

  const added = await tx.unsafe(`
    insert into numbered_lines
    select order_id, coalesce(given.line_number, last_line_number + row_number() over (partition by order_id order by file_line)),
           ${LINE_VALUES}, details
    from line_pairs pair join changed_lines given using (order_id, file_line) join known_orders using (order_id)
    where pair.line_number is null`);
  await tx`drop table pg_temp.changed_lines, pg_temp.line_pairs`;
  if (added.count + changed.count + removed.count > 0) {
    remarks.notes.add(
      `In the updated orders: ${counted(added.count, "line")} added, ${changed.count} changed, ${removed.count} removed.`,
    );
  }
  return preview;
}
