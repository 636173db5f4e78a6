import { inArray } from "drizzle-orm";
import type { z } from "zod";
import { isStorableText } from "../connection/index.js";
import { LARGEST_INTEGER } from "../db/limits.js";
import { orderLineDetails, orderLines, products } from "../db/tables.js";
import type { Session } from "../graph/context.js";
import { badValue, inputError, type Fault } from "../graph/errors.js";
import type { newLines } from "./checks.js";
import type { LockedOrder } from "./locks.js";
import { OrderLine } from "./order-line.js";

/** The product of each line in turn, if there are no faults. */
interface Products {
  readonly productIds: bigint[];
  readonly faults: Fault[];
}

/** A statement takes 65,534 parameters. */
const ROWS_PER_INSERT = 5000;

/** Takes unchecked lines, so that one error can list unknown SKUs beside bad values. `path` names the lines. */
export async function productsOf(
  db: Session,
  path: string,
  lines: readonly { sku: string }[],
): Promise<Products> {
  const skus = new Set(lines.flatMap(({ sku }) => [sku, sku.trim()]).filter(isStorableText));
  const known =
    skus.size === 0
      ? []
      : await db
          .select({ sku: products.sku, productId: products.productId })
          .from(products)
          .where(inArray(products.sku, [...skus]))
          .orderBy(products.productId)
          .for("key share");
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
  db: Session,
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

  const stored = [];
  for (const chunk of chunks(rows)) stored.push(...(await db.insert(orderLines).values(chunk).returning()));
  for (const chunk of chunks(details)) await db.insert(orderLineDetails).values(chunk);
  return stored.map((row) => Object.assign(new OrderLine(), row));
}

function* chunks<Row>(rows: Row[]): Generator<Row[]> {
  for (let start = 0; start < rows.length; start += ROWS_PER_INSERT)
    yield rows.slice(start, start + ROWS_PER_INSERT);
}
