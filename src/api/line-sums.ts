// Reads the sums that triggers keep of long orders' lines, wherever they can stand in for the lines.
import { Column, getTableName, SQL, sql, type SQLChunk, type Table } from "drizzle-orm";
import { orderLineSums, UNSUMMED_LINES } from "../db/search-tables.js";
import { schema } from "../db/schema.js";
import { orderLines, talliesAreExact } from "../db/tables.js";

/** The columns that the sums have too, by their names in `PARTS`. */
const SHARED_COLUMNS = new Map<SQLChunk, SQL>([
  [orderLines.orderId, sql`part.order_id`],
  [orderLines.productId, sql`part.product_id`],
  [orderLines.description, sql`part.description`],
]);

/** Under row-level security the sums would count lines that a policy hides, or be hidden themselves. */
const unusable = sql`(select ${isSecured(orderLines)} or ${isSecured(orderLineSums)} or not ${talliesAreExact})`;

/** Lines and sums as one table, in which a sum is line 0. With no WHERE inside, the planner can seek in both for a join. */
const PARTS = sql`(
  select order_id, product_id, description, line_number, 1 as lines, quantity as units, amount as worth from ${orderLines}
  union all
  select order_id, product_id, description, 0, lines, units, worth from ${orderLineSums}) part`;

/** The first lines of each order, and the sums of its others. */
const ONCE_EACH = sql`(part.line_number > 0 or not ${unusable})
  and part.line_number <= (select case when ${unusable} then 2147483647 else ${sql.raw(`${UNSUMMED_LINES}`)} end)`;

/** The lines that `rows` holds for, as rows of `order_id`, `product_id`, `lines`, `units` and `worth` to add up. */
export function linesToSum(rows: SQL): SQL {
  return fromSums(rows) ?? eachLine(rows);
}

/** Undefined unless the sums can answer. */
export function countFromSums(rows: SQL): SQL | undefined {
  const parts = fromSums(rows);
  return parts && sql`select coalesce(sum(lines), 0) from (${parts}) parts`;
}

function eachLine(rows: SQL): SQL {
  return sql`
    select order_id, product_id, 1 as lines, quantity as units, amount as worth from ${orderLines} where ${rows}`;
}

/** Whether `rows` holds for some line, without reading all of a long order. Undefined unless the sums can answer. */
export function existsInSums(rows: SQL): SQL | undefined {
  const parts = partsOf(rows);
  return parts && sql`exists (select 1 ${parts})`;
}

function fromSums(rows: SQL): SQL | undefined {
  const parts = partsOf(rows);
  // The planner expects few rows between two bounds that it cannot see. With one, it would scan for a long order's lines.
  return (
    parts && sql`select order_id, product_id, lines, units, worth ${parts} and part.line_number >= (select 0)`
  );
}

/** FROM and WHERE. Without an order to go by, the sums are no less work. */
function partsOf(rows: SQL): SQL | undefined {
  const read = chunksOf(rows).filter(
    (chunk) => chunk === orderLines || (chunk instanceof Column && chunk.table === orderLines),
  );
  if (!read.includes(orderLines.orderId) || !read.every((chunk) => SHARED_COLUMNS.has(chunk)))
    return undefined;
  return sql`from ${PARTS} where (${onParts(rows)}) and ${ONCE_EACH}`;
}

function chunksOf(chunk: SQLChunk, found: SQLChunk[] = []): SQLChunk[] {
  const parts = chunk instanceof SQL ? chunk.queryChunks : chunk;
  if (Array.isArray(parts)) for (const part of parts as SQLChunk[]) chunksOf(part, found);
  else found.push(chunk);
  return found;
}

function onParts(chunk: SQLChunk): SQLChunk {
  if (chunk instanceof SQL) return new SQL(chunk.queryChunks.map(onParts));
  return Array.isArray(chunk) ? chunk.map(onParts) : (SHARED_COLUMNS.get(chunk) ?? chunk);
}

function isSecured(table: Table): SQL {
  const name = [schema.schemaName, getTableName(table)].map((part) => `"${part.replaceAll('"', '""')}"`);
  return sql`row_security_active(${name.join(".")}::regclass)`;
}
