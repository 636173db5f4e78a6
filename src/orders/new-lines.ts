import { getTableColumns, sql, type SQL } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import type { z } from "zod";
import { isSharded, isStorableText } from "../connection/index.js";
import { LARGEST_INTEGER } from "../db/limits.js";
import { orderLineDetails, orderLines, products } from "../db/tables.js";
import type { PoolOrTransaction } from "../graph/context.js";
import { badValue, inputError, type Fault } from "../graph/errors.js";
import { arrayOf, isAmong, prepared, type Value } from "../graph/prepared.js";
import type { newLines } from "./checks.js";
import type { LockedOrder } from "./locks.js";
import { OrderLine } from "./order-line.js";

/** The product of each line in turn, if there are no faults. */
interface Products {
  readonly productIds: bigint[];
  readonly faults: Fault[];
}

/** Takes unchecked lines, so that one error can list unknown SKUs beside bad values. `path` names the lines. */
export async function productsOf(
  db: PoolOrTransaction,
  path: string,
  lines: readonly { sku: string }[],
): Promise<Products> {
  const skus = new Set(lines.flatMap(({ sku }) => [sku, sku.trim()]).filter(isStorableText));
  const select = db
    .select({ sku: products.sku, productId: products.productId })
    .from(products)
    .where(isAmong(products.sku, [...skus]))
    .orderBy(products.productId);
  // On Citus the lock takes the whole table, and deadlocks. There the foreign key alone meets a deletion.
  const known = skus.size === 0 ? [] : await prepared(isSharded(db) ? select : select.for("key share"));
  const bySku = new Map(known.map(({ sku, productId }) => [sku, productId]));

  const found: Products = { productIds: [], faults: [] };
  for (const [index, { sku }] of lines.entries()) {
    const productId = bySku.get(sku) ?? bySku.get(sku.trim());
    if (productId !== undefined) found.productIds.push(productId);
    else
      found.faults.push({
        code: "NOT_FOUND",
        path: `${path}[${index}].sku`,
        message: `${JSON.stringify(sku)} names no product`,
      });
  }
  return found;
}

/** `order` must be locked or new. */
export async function appendLines(
  db: PoolOrTransaction,
  { orderId, lastLineNumber }: LockedOrder,
  lines: z.output<typeof newLines>,
  { productIds }: Products,
): Promise<OrderLine[]> {
  if (lastLineNumber + lines.length > LARGEST_INTEGER)
    throw inputError(badValue("lines", `would pass line number ${LARGEST_INTEGER}`));

  const rows = lines.map((line, index) => ({
    ...line,
    orderId,
    lineNumber: lastLineNumber + index + 1,
    productId: productIds[index] as bigint,
  }));
  const details = rows.flatMap(({ details, lineNumber }) =>
    (details ?? []).map((detail, index) => ({ ...detail, orderId, lineNumber, position: index + 1 })),
  );

  if (rows.length === 0) return [];
  const stored = await prepared(db.insert(orderLines).select(selectOf(orderLines, rows)).returning());
  if (details.length > 0)
    await prepared(db.insert(orderLineDetails).select(selectOf(orderLineDetails, details)));
  return stored.map((row) => Object.assign(new OrderLine(), row));
}

/** The rows as an array for each column, so that one statement takes any number. What a row lacks is null. */
function selectOf<Table extends PgTable>(table: Table, rows: readonly Table["$inferInsert"][]): SQL {
  const arrays = Object.entries(getTableColumns<PgTable>(table))
    .filter(([, column]) => !column.generated)
    .map(([name, column]) =>
      arrayOf(
        column,
        rows.map((row: Record<string, unknown>) => row[name] as Value),
      ),
    );
  return sql`select * from unnest(${sql.join(arrays, sql`, `)})`;
}
