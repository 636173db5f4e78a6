// Reads the sums that triggers keep of long orders' lines, wherever they can stand in for the lines.
import { Column, getTableName, SQL, sql, type SQLChunk, type Table } from "drizzle-orm";
import { orderLineSums, UNSUMMED_LINES } from "../db/search-tables.js";
import { schema } from "../db/schema.js";
import { orderLines, talliesAreExact } from "../db/tables.js";

const SHARED_COLUMNS = new Map<SQLChunk, Column>([
  [orderLines.orderId, orderLineSums.orderId],
  [orderLines.productId, orderLineSums.productId],
  [orderLines.description, orderLineSums.description],
]);

/** Under row-level security the sums would count lines that a policy hides, or be hidden themselves. */
const unusable = sql`(select ${isSecured(orderLines)} or ${isSecured(orderLineSums)} or not ${talliesAreExact})`;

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

/** The first lines of each order, and the sums of its others. Without an order to go by, that is no less work. */
function fromSums(rows: SQL): SQL | undefined {
  const read = chunksOf(rows).filter(
    (chunk) => chunk === orderLines || (chunk instanceof Column && chunk.table === orderLines),
  );
  if (!read.includes(orderLines.orderId) || !read.every((chunk) => SHARED_COLUMNS.has(chunk)))
    return undefined;
  const lastRead = sql`case when ${unusable} then 2147483647 else ${sql.raw(`${UNSUMMED_LINES}`)} end`;
  // Small orders make low line numbers common, so with bounds that it can see the planner expects far too many rows.
  const isUnsummed = sql`line_number between (select 1) and (select ${lastRead})`;
  return sql`
    ${eachLine(sql`(${rows}) and ${isUnsummed}`)}
    union all
    select order_id, product_id, lines, units, worth from ${orderLineSums} where (${onSums(rows)}) and not ${unusable}`;
}

function chunksOf(chunk: SQLChunk, found: SQLChunk[] = []): SQLChunk[] {
  const parts = chunk instanceof SQL ? chunk.queryChunks : chunk;
  if (Array.isArray(parts)) for (const part of parts as SQLChunk[]) chunksOf(part, found);
  else found.push(chunk);
  return found;
}

function onSums(chunk: SQLChunk): SQLChunk {
  if (chunk instanceof SQL) return new SQL(chunk.queryChunks.map(onSums));
  return Array.isArray(chunk) ? chunk.map(onSums) : (SHARED_COLUMNS.get(chunk) ?? chunk);
}

function isSecured(table: Table): SQL {
  const name = [schema.schemaName, getTableName(table)].map((part) => `"${part.replaceAll('"', '""')}"`);
  return sql`row_security_active(${name.join(".")}::regclass)`;
}
