import type { SQL } from "drizzle-orm";
import { setImmediate } from "node:timers/promises";
import type { Snapshot } from "../engine/index.js";
import type { Detail, Format, Line, Order, Product } from "./format.js";
import {
  detailsOf,
  ordersById,
  productsById,
  type DetailRow,
  type JsonRow,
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

/** Formats the lines that `fetch` gives. Each chunk holds whole rows. */
export async function* writeLines(
  snapshot: Snapshot,
  fetch: (count: number) => Promise<LineRow[]>,
  format: Format,
): AsyncGenerator<string> {
  const orders = new FormattedCache(ordersById, (order: Order) => format.order(order), CACHED_ORDERS);
  const products = new FormattedCache(
    productsById,
    (product: Product) => format.product(product),
    CACHED_PRODUCTS,
  );
  let size = FIRST_BATCH_LINES;
  let next = fetch(size);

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
    next = fetch(size);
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

/** Orders or products by id, so that each is read and formatted only once. It is emptied when it reaches `capacity`. */
class FormattedCache<Entity, Formatted> {
  readonly #byId = new Map<string, Formatted>();

  constructor(
    private readonly select: (ids: readonly string[]) => SQL,
    private readonly format: (entity: Entity) => Formatted,
    private readonly capacity: number,
  ) {}

  async load(snapshot: Snapshot, ids: readonly string[]): Promise<void> {
    if (this.#byId.size >= this.capacity) this.#byId.clear();
    const missing = new Set(ids.filter((id) => !this.#byId.has(id)));
    if (missing.size === 0) return;
    for (const [id, json] of await snapshot.rows<JsonRow>(this.select([...missing]))) {
      this.#byId.set(id, this.format(JSON.parse(json) as Entity));
    }
  }

  get(id: string): Formatted {
    const formatted = this.#byId.get(id);
    if (formatted === undefined) throw new Error("A line refers to an order or product that is not stored.");
    return formatted;
  }
}
