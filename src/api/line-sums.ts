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
/** Of the lines that are read one by one. */
const lastRead = sql`(select case when ${unusable} then 2147483647 else ${sql.raw(`${UNSUMMED_LINES}`)} end)`;

/** The lines that `rows` holds for, as rows of `order_id`, `product_id`, `lines`, `units` and `worth` to add up. */
export function linesToSum(rows: SQL): SQL {
  return fromSums(rows) ?? eachLine(rows);
}

/** Undefined unless the sums can answer. */
export function countFromSums(rows: SQL): SQL | undefined {
  const parts = fromSums(rows);
  return parts && sql`select coalesce(sum(lines), 0) from (${parts}) parts`;
}

/** Whether `rows` holds for some line, without reading all of a long order. Undefined unless the sums can answer. */
export function existsInSums(rows: SQL): SQL | undefined {
  if (!suitsSums(rows)) return undefined;
  // A sum counts as line 0. With no WHERE inside the union, the planner can seek in both tables for a join.
  return sql`exists (
    select 1 from (select order_id, product_id, description, line_number from ${orderLines}
                   union all select order_id, product_id, description, 0 from ${orderLineSums}) part
    where (${onSums(rows, ({ name }) => sql`part.${sql.identifier(name)}`)})
      and (part.line_number > 0 or not ${unusable}) and part.line_number <= ${lastRead})`;
}

function eachLine(rows: SQL): SQL {
  return sql`
    select order_id, product_id, 1 as lines, quantity as units, amount as worth from ${orderLines} where ${rows}`;
}

/** The first lines of each order, and the sums of its others. */
function fromSums(rows: SQL): SQL | undefined {
  if (!suitsSums(rows)) return undefined;
  // Small orders make low line numbers common, so with bounds that it can see the planner expects far too many rows.
  const isUnsummed = sql`line_number between (select 1) and ${lastRead}`;
  return sql`
    ${eachLine(sql`(${rows}) and ${isUnsummed}`)}
    union all
    select order_id, product_id, lines, units, worth from ${orderLineSums} where (${onSums(rows)}) and not ${unusable}`;
}

/** Without an order to go by, the sums are no less work. */
function suitsSums(rows: SQL): boolean {
  const read = chunksOf(rows).filter(
    (chunk) => chunk === orderLines || (chunk instanceof Column && chunk.table === orderLines),
  );
  return read.includes(orderLines.orderId) && read.every((chunk) => SHARED_COLUMNS.has(chunk));
}

function chunksOf(chunk: SQLChunk, found: SQLChunk[] = []): SQLChunk[] {
  const parts = chunk instanceof SQL ? chunk.queryChunks : chunk;
  if (Array.isArray(parts)) for (const part of parts as SQLChunk[]) chunksOf(part, found);
  else found.push(chunk);
  return found;
}

/** The same condition on the sums' columns, each of which is written as `written` says. */
function onSums(chunk: SQLChunk, written = (column: Column): SQLChunk => column): SQLChunk {
  const inner = (part: SQLChunk): SQLChunk => onSums(part, written);
  if (chunk instanceof SQL) return new SQL(chunk.queryChunks.map(inner));
  if (Array.isArray(chunk)) return chunk.map(inner);
  const column = SHARED_COLUMNS.get(chunk);
  return column ? written(column) : chunk;
}

function isSecured(table: Table): SQL {
  const name = [schema.schemaName, getTableName(table)].map((part) => `"${part.replaceAll('"', '""')}"`);
  return sql`row_security_active(${name.join(".")}::regclass)`;
}
