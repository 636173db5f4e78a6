import { setImmediate } from "node:timers/promises";
import type { Detail, Format, Line, Order, Product } from "./format.js";
import { Lookup } from "./lookup.js";
import type { Snapshot } from "../../connection/index.js";
import {
  detailsOf,
  fetchLines,
  ordersById,
  productsById,
  type DetailRow,
  type LineRow,
} from "./statements.js";

const FIRST_BATCH_LINES = 100;
const MOST_BATCH_LINES = 2000;
const BATCH_CHARACTERS = 1_000_000;
/** V8 maps memory afresh for each string that is much longer, which takes more time than filling it. */
const PIECE_CHARACTERS = 30_000;
const ORDERS_KEPT = 1000;
const PRODUCTS_KEPT = 50_000;

/** The rows of the snapshot's open cursor as text, some whole rows at a time. */
export async function* writeLines(snapshot: Snapshot, format: Format): AsyncGenerator<string> {
  const orders = new Lookup(ordersById, (order: Order) => format.order(order), ORDERS_KEPT);
  const products = new Lookup(productsById, (product: Product) => format.product(product), PRODUCTS_KEPT);
  let size = FIRST_BATCH_LINES;
  let next = snapshot.rows<LineRow>(fetchLines(size));

  for (let rows = await next; rows.length > 0; rows = await next) {
    const [detailRows] = await Promise.all([
      snapshot.rows<DetailRow>(detailsOf(rows)),
      orders.load(
        snapshot,
        rows.map(([orderId]) => orderId),
      ),
      products.load(
        snapshot,
        rows.map(([, , productId]) => productId),
      ),
    ]);
    // The database reads the next batch while this one is written. A failure surfaces at the loop's await.
    next = snapshot.rows<LineRow>(fetchLines(size));
    next.catch(() => {});
    await setImmediate();

    const detailsByOrder = groupDetails(detailRows);
    let text = "";
    let written = 0;
    for (const row of rows) {
      const [orderId, lineNumber, productId] = row;
      const line = lineOf(row, detailsByOrder.get(orderId)?.get(lineNumber) ?? []);
      if (text.length >= PIECE_CHARACTERS) {
        written += text.length;
        yield text;
        text = "";
      }
      text += orders.get(orderId)(line, products.get(productId));
    }
    size = Math.min(MOST_BATCH_LINES, Math.ceil((rows.length * BATCH_CHARACTERS) / (written + text.length)));
    yield text;
  }
}

function lineOf(row: LineRow, details: readonly Detail[]): Line {
  const [, lineNumber, , description, quantity, unitPrice, amount, shippedAt, fraction, ownAmount] = row;
  const exactQuantity = fraction ?? quantity;
  return {
    lineNumber,
    description,
    quantity,
    unitPrice,
    amount,
    shippedAt,
    details,
    exactQuantity,
    ownAmount,
  };
}

function groupDetails(rows: readonly DetailRow[]): Map<string, Map<number, Detail[]>> {
  const byOrder = new Map<string, Map<number, Detail[]>>();
  for (const [orderId, lineNumber, name, value] of rows) {
    const byLine = byOrder.get(orderId) ?? new Map<number, Detail[]>();
    const details = byLine.get(lineNumber) ?? [];
    details.push({ name, value });
    byOrder.set(orderId, byLine.set(lineNumber, details));
  }
  return byOrder;
}
