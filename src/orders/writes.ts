import { eq, inArray, sql } from "drizzle-orm";
import type { z } from "zod";
import { badInput } from "../connection/type-graphql/index.js";
import { customers, orderLineDetails, orderLines, orders, products } from "../db/tables.js";
import type { Session } from "../graph/context.js";
import { alreadyTaken, notFound } from "../graph/errors.js";
import { requireKey } from "../graph/global-id.js";
import type { newLines, newOrder } from "./inputs.js";
import { OrderLine } from "./order-line.js";
import { Order } from "./order.js";

type OrderRow = typeof orders.$inferSelect;

/** Counted by the sequence of order keys, so the numbers rise but have gaps. */
const nextNumber = sql`'ORD-' || nextval(pg_get_serial_sequence('orders', 'order_id'))`;

const LAST_LINE_NUMBER = 2 ** 31 - 1;
/** A statement takes 65,534 parameters. */
const ROWS_PER_INSERT = 5000;

export async function insertOrder(tx: Session, input: z.output<typeof newOrder>): Promise<OrderRow> {
  const customerId =
    input.customerId == null ? null : requireKey("Customer", input.customerId, "input.customerId").customerId;
  if (customerId !== null && !(await tx.$count(customers, eq(customers.customerId, customerId)))) {
    throw notFound("input.customerId", "customer");
  }
  // A number of our making may have come in with an import, so try the next.
  for (;;) {
    const [row] = await tx
      .insert(orders)
      .values({
        number: input.number ?? nextNumber,
        customerId,
        currency: input.currency,
        placedAt: input.placedAt ?? undefined,
      })
      .onConflictDoNothing({ target: orders.number })
      .returning();
    if (row) return row;
    if (input.number != null) throw alreadyTaken("input.number", input.number);
  }
}

/** Every write to lines starts here. Taking the orders first, in key order, rules out deadlocks among them. */
export function lockOrders(tx: Session, orderIds: bigint[]): Promise<OrderRow[]> {
  return tx
    .select()
    .from(orders)
    .where(inArray(orders.orderId, orderIds))
    .orderBy(orders.orderId)
    .for("no key update");
}

/** `order` must be locked or new. `field` names the lines in errors. */
export async function appendLines(
  tx: Session,
  order: OrderRow,
  lines: z.output<typeof newLines>,
  field: string,
): Promise<OrderLine[]> {
  const { orderId, lastLineNumber } = order;
  if (lastLineNumber + lines.length > LAST_LINE_NUMBER)
    throw badInput(`${field} would pass line number ${LAST_LINE_NUMBER}.`);
  const skus = [...new Set(lines.map(({ sku }) => sku))];
  const known = await tx
    .select({ sku: products.sku, productId: products.productId })
    .from(products)
    .where(inArray(products.sku, skus));
  const productIds = new Map(known.map(({ sku, productId }) => [sku, productId]));

  const rows = lines.map(({ sku, quantity, unitPrice, amount, description, shippedAt }, index) => {
    const productId = productIds.get(sku);
    if (productId === undefined) throw notFound(`${field}[${index}].sku ${JSON.stringify(sku)}`, "product");
    return {
      orderId,
      lineNumber: lastLineNumber + index + 1,
      productId,
      quantity,
      unitPrice,
      ownAmount: amount,
      description,
      shippedAt,
    };
  });
  const details = lines.flatMap((line, index) =>
    (line.details ?? []).map((detail, position) => ({
      ...detail,
      orderId,
      lineNumber: lastLineNumber + index + 1,
      position: position + 1,
    })),
  );

  const stored = [];
  for (const chunk of chunks(rows)) stored.push(...(await tx.insert(orderLines).values(chunk).returning()));
  for (const chunk of chunks(details)) await tx.insert(orderLineDetails).values(chunk);
  return stored.map((row) => Object.assign(new OrderLine(), row));
}

/** With the total that the triggers have just made. */
export async function readOrder(tx: Session, orderId: bigint): Promise<Order> {
  const [row] = await tx.select().from(orders).where(eq(orders.orderId, orderId));
  return Object.assign(new Order(), row);
}

function* chunks<Row>(rows: Row[]): Generator<Row[]> {
  for (let start = 0; start < rows.length; start += ROWS_PER_INSERT)
    yield rows.slice(start, start + ROWS_PER_INSERT);
}
