import { and, eq, getTableColumns, gt, sql, type SQL } from "drizzle-orm";
import type { PgColumn, PgTable } from "drizzle-orm/pg-core";
import { GraphQLError } from "graphql";
import type { z } from "zod";
import { ABORTED } from "../../db/failure.js";
import { LARGEST_INTEGER } from "../../db/limits.js";
import { orderLineDetails, orderLines, orders, products } from "../../db/tables.js";
import { isSharded } from "../../engine/index.js";
import { isStorableText } from "../arguments.js";
import type { PoolOrTransaction } from "../context.js";
import { OrderLine } from "../nodes.js";
import { isIn, oneOrMany, pipelined, preparedStatement, type Given, type OneOrMany } from "../prepared.js";
import { badValue, inputError, refuseAny, type Fault } from "./errors.js";
import { lockOrder, type Version } from "./locks.js";
import type { newLines } from "./order-inputs.js";

export interface NewLines {
  readonly orderId: bigint;
  readonly ifVersion?: Version;
  readonly lines: z.output<typeof newLines>;
  /** Names the lines in errors. */
  readonly path: string;
}

const selectSkus = preparedStatement(products, (db, given: Given<OneOrMany>) =>
  db.select({ sku: products.sku }).from(products).where(isIn(products.sku, given)),
);

/** Takes unchecked lines, so that one error can list unknown SKUs beside bad values. */
export async function unknownSkus(
  db: PoolOrTransaction,
  path: string,
  lines: readonly { sku: string }[],
): Promise<Fault[]> {
  const skus = new Set(lines.flatMap(({ sku }) => [sku, sku.trim()]).filter(isStorableText));
  const found = skus.size === 0 ? [] : await selectSkus(db, oneOrMany([...skus]));
  const known = new Set(found.map(({ sku }) => sku));
  return lines.flatMap(({ sku }, index): Fault[] => {
    if (known.has(sku) || known.has(sku.trim())) return [];
    const message = `${JSON.stringify(sku)} names no product`;
    return [{ code: "NOT_FOUND", path: `${path}[${index}].sku`, message }];
  });
}

/** Stores the lines with their details. `read` is sent right behind the last write, to share its round trip. */
export async function appendLines<Read>(
  db: PoolOrTransaction,
  added: NewLines,
  read: () => Read,
): Promise<[OrderLine[], Awaited<Read>]> {
  if (!added.lines.some(({ details }) => details?.length)) return pipelined(storeLines(db, added), read());
  const stored = await storeLines(db, added);
  const details = stored.flatMap(({ orderId, lineNumber }, place) =>
    (added.lines[place]?.details ?? []).map((detail, index) => ({
      ...detail,
      orderId: String(orderId),
      lineNumber,
      position: index + 1,
    })),
  );
  const [, result] = await pipelined(insertDetails(db, { json: JSON.stringify(details) }), read());
  return [stored, result];
}

/** Writes first, and only if a line is missing afterwards does it ask why. */
async function storeLines(db: PoolOrTransaction, added: NewLines): Promise<OrderLine[]> {
  const { orderId, ifVersion, lines, path } = added;
  const rows = lines.map((line, index) => ({
    ...line,
    details: undefined,
    lineNumber: index + 1,
    trimmedSku: line.sku.trim(),
  }));
  const highest = LARGEST_INTEGER - lines.length;
  const stored = await insertLines(db, {
    orderId,
    version: ifVersion ?? undefined,
    highest,
    json: JSON.stringify(rows),
  });

  if (stored.length < lines.length) refuseAny(await unknownSkus(db, path, lines));
  if (stored.length === 0) {
    await lockOrder(db, orderId, ifVersion);
    if (
      lines.length > 0 &&
      (await db.$count(orders, and(eq(orders.orderId, orderId), gt(orders.lastLineNumber, highest))))
    )
      throw inputError(badValue("lines", `would pass line number ${LARGEST_INTEGER}`));
  }
  // What was missing has been stored by another transaction meanwhile, so the operation is run again.
  if (stored.length < lines.length)
    throw new GraphQLError(ABORTED.message, { extensions: { code: ABORTED.code } });
  return stored.map((row) => Object.assign(new OrderLine(), row)).sort((a, b) => a.lineNumber - b.lineNumber);
}

/** Locks the order, finds the products and numbers the lines. It leaves out what it cannot store. */
const insertLines = preparedStatement(
  orderLines,
  (db, given: Given<{ orderId: bigint; version?: number; highest: number; json: string }>) => {
    const order = sql`
      select last_line_number from ${orders}
      where order_id = ${given.orderId} and last_line_number <= ${given.highest}
        ${given.version && sql`and version = ${given.version}`}
      for no key update`;
    // On Citus the lock takes the whole table, and deadlocks. There the foreign key alone meets a deletion.
    const product = sql`
      select product_id from ${products} where sku in (given.sku, given."trimmedSku")
      order by sku <> given.sku limit 1 ${isSharded(db) ? undefined : sql`for key share`}`;
    const columns = storedColumns(orderLines, {
      // Given the column itself, Citus would send the whole statement to the shard, and garble its RETURNING.
      orderId: sql`${given.orderId}::bigint`,
      lineNumber: sql`locked.last_line_number + given."lineNumber"`,
      productId: sql`product.product_id`,
    });
    const lines = recordsOf(given.json, {
      ...getTableColumns(orderLines),
      sku: products.sku,
      trimmedSku: products.sku,
    });
    return db
      .insert(orderLines)
      .select(sql`select ${columns} from (${order}) locked, ${lines}, lateral (${product}) product`)
      .returning();
  },
);

const insertDetails = preparedStatement(orderLineDetails, (db, { json }: Given<{ json: string }>) => {
  const details = recordsOf(json, getTableColumns(orderLineDetails));
  return db.insert(orderLineDetails).select(sql`select ${storedColumns(orderLineDetails)} from ${details}`);
});

/** A JSON array of objects as the table `given`, so that one statement and one plan take any number of rows. */
function recordsOf(json: SQL, columns: Record<string, PgColumn>): SQL {
  const typed = Object.entries(columns).map(([name, column]) => `"${name}" ${column.getSQLType()}`);
  return sql`json_to_recordset(${json}::text::json) as given (${sql.raw(typed.join(", "))})`;
}

/** What to insert in each column of a table: its `computed` value, or else the given one. */
function storedColumns(table: PgTable, computed: Record<string, SQL> = {}): SQL {
  const values = Object.entries(getTableColumns(table))
    .filter(([, column]) => !column.generated)
    .map(([name]) => computed[name] ?? sql`given.${sql.identifier(name)}`);
  return sql.join(values, sql`, `);
}
