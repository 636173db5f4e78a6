import { setImmediate } from "node:timers/promises";
import type { Snapshot } from "../engine/index.js";
import type { Detail, Format, Line, Order, Product } from "./format.js";
import { FormattedCache } from "./formatted-cache.js";
import {
  detailsOf,
  fetchLines,
  ordersById,
  productsById,
  type DetailRow,
  type LineRow,
} from "./statements.js";

const FIRST_BATCH_LINES = 100;
const MAX_BATCH_LINES = 2000;
/** Each batch is sized to make about this much text, so that long lines do not take more memory. */
const BATCH_CHARACTERS = 1_000_000;
/** Text is yielded in chunks of this size. V8 allocates new memory pages for each much longer string, which is slow. */
const CHUNK_CHARACTERS = 30_000;
const CACHED_ORDERS = 1000;
const CACHED_PRODUCTS = 50_000;

/** Formats the lines of the cursor that `declareLinesCursor` opened. Each chunk holds whole rows. */
export async function* writeLines(snapshot: Snapshot, format: Format): AsyncGenerator<string> {
  const orders = new FormattedCache(ordersById, (order: Order) => format.order(order), CACHED_ORDERS);
  const products = new FormattedCache(
    productsById,
    (product: Product) => format.product(product),
    CACHED_PRODUCTS,
  );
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
    // The database reads the next batch while this one is formatted. If that fails, the loop's `await next` throws.
    next = snapshot.rows<LineRow>(fetchLines(size));
    next.catch(() => {});
    await setImmediate();

    const detailsByOrder = groupDetails(detailRows);
    let text = "";
    let written = 0;
    for (const row of rows) {
      const [orderId, lineNumber, productId] = row;
      const line = lineOf(row, detailsByOrder.get(orderId)?.get(lineNumber) ?? []);
      if (text.length >= CHUNK_CHARACTERS) {
        written += text.length;
        yield text;
        text = "";
      }
      text += orders.get(orderId)(line, products.get(productId));
    }
    size = Math.min(MAX_BATCH_LINES, Math.ceil((rows.length * BATCH_CHARACTERS) / (written + text.length)));
    yield text;
  }
}

function lineOf(row: LineRow, details: readonly Detail[]): Line {
  const [, lineNumber, , description, quantity, unitPrice, amount, shippedAt, ownAmount] = row;
  return { lineNumber, description, quantity, unitPrice, amount, shippedAt, details, ownAmount };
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
