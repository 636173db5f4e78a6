import postgres from "postgres";
import { POOL_SIZE } from "../listen.js";
import { connection, cursorValues, cursorWriter, decimal, id, lineFields } from "./json.js";

const sql = postgres(process.env.DATABASE_URL, {
  max: POOL_SIZE,
  // Each statement has one good plan, so it is planned once.
  connection: { plan_cache_mode: "force_generic_plan" },
});
const rowsOf = (text, ...values) => sql.unsafe(text, values, { prepare: true }).values();

const LINE = "order_id, line_number, description, quantity, unit_price";
const ORDER_ID = "(select order_id from orders where number = $1)";
const LINES = `select ${LINE} from order_lines where order_id = ${ORDER_ID}`;

const PAGE = `${LINES} and line_number > $3 order by line_number limit $2`;
const SORTED = `${LINES} and (unit_price, line_number) < ($3, $4) order by unit_price desc, line_number desc limit $2`;
const TOTAL = `(select sum(count) from order_line_buckets where order_id = ${ORDER_ID})`;
const COUNT = `select *, ${TOTAL} from (${PAGE}) page`;
const jumpFrom = (direction, offset, limit, start, isNearer) => `
  select page.* from (
    select * from (
      select order_id, bucket, count, sum(count) over (order by bucket ${direction} rows unbounded preceding) as through
      from order_line_buckets where order_id = ${ORDER_ID}) running
    where through > ${offset} and ${isNearer} order by bucket ${direction} limit 1) start,
  lateral (
    select ${LINE} from order_lines where order_id = start.order_id and line_number ${start}
    order by line_number ${direction} offset ${offset} - (through - count) limit ${limit}) page`;
const REST = "(select total - $3 - $2 from list)";
const JUMP = `
  with list (total) as materialized (select ${TOTAL}::bigint)
  (${jumpFrom("asc", "$3::int", "$2::int", ">= bucket * 1024", `${REST} >= $3`)}) union all
  (${jumpFrom("desc", `greatest(${REST}, 0)`, `$2 + least(${REST}, 0)`, "< bucket * 1024 + 1024", `${REST} < $3`)})`;
const ORDERS =
  "select order_id, number, status, total from orders where order_id > $3 order by order_id limit $1";
const NESTED = `
  with parents as materialized (${ORDERS})
  select order_id, null::int, number, null::int, total, null::bigint, status::text, null from parents union all
  select ${LINE}, product_id, sku, name from parents parent (parent_id),
  lateral (
    select ${LINE}, product_id from order_lines where order_id = parent_id order by line_number limit $2) page
  join products using (product_id)`;
const ADD_LINE = `
  with locked as (select order_id, last_line_number from orders where order_id = $1 for no key update)
  insert into order_lines (order_id, line_number, product_id, quantity, unit_price)
  select order_id, last_line_number + 1, product_id, $3, $4 from locked, products where sku = $2
  returning quantity, unit_price`;

/** From a request's variables to its `data`. */
export const answers = {
  async page({ number, first, after }) {
    return bigOrder(await rowsOf(PAGE, number, first + 1, after ? cursorValues(after)[0] : 0), first);
  },
  async sorted({ number, first, after }) {
    return bigOrder(await rowsOf(SORTED, number, first + 1, ...cursorValues(after)), first, byPrice);
  },
  async count({ number, first, after }) {
    const rows = await rowsOf(COUNT, number, first + 1, ...cursorValues(after));
    return bigOrder(rows, first, byNumber, `"totalCount":${rows[0].at(-1)},`);
  },
  async jump({ number, first, offset }) {
    const rows = (await rowsOf(JUMP, number, first + 1, offset)).sort((a, b) => a[1] - b[1]);
    return bigOrder(rows, first);
  },
  async addLine({ orderId, sku, quantity, unitPrice }) {
    const [[units, price]] = await rowsOf(ADD_LINE, orderId, sku, quantity, unitPrice);
    return `{"added":{"edges":[{"node":{"quantity":${units},"unitPrice":"${decimal(price)}"}}]}}`;
  },
  async nested({ first, lines, after }) {
    const rows = await rowsOf(NESTED, first + 1, lines + 1, ...cursorValues(after));
    const linesOf = Map.groupBy(rows, ([orderId, lineNumber]) => (lineNumber === null ? null : orderId));
    const orders = linesOf.get(null);
    const order = ([orderId, , number, , total, , status]) => {
      const own = (linesOf.get(orderId) ?? []).sort((a, b) => a[1] - b[1]);
      return `"id":"${id(`Order:${orderId}`)}","number":${JSON.stringify(number)},"status":"${status}","total":"${decimal(total)}","orderLines":{${connection(own, lines, byNumber(orderId), lineWithProduct)}}`;
    };
    const cursor = cursorWriter("Order", [], [["orderId", false, false]]);
    return `{"orders":{${connection(orders, first, ([orderId]) => cursor(orderId), order)}}}`;
  },
};

function bigOrder(rows, size, cursors = byNumber, count = "") {
  const [[orderId]] = rows;
  const lines = connection(rows, size, cursors(orderId), lineFields);
  return `{"order":{"id":"${id(`Order:${orderId}`)}","orderLines":{${count}${lines}}}}`;
}

function lineWithProduct(row) {
  const [, , , , , productId, sku, name] = row;
  return `${lineFields(row)},"product":{"id":"${id(`Product:${productId}`)}","sku":${JSON.stringify(sku)},"name":${JSON.stringify(name)}}`;
}

function byNumber(orderId) {
  const cursor = cursorWriter("OrderLine", [orderId], [["lineNumber", false, false]]);
  return ([, lineNumber]) => cursor(`${lineNumber}`);
}

function byPrice(orderId) {
  const terms = ["unitPrice", "lineNumber"].map((name) => [name, true, true]);
  const cursor = cursorWriter("OrderLine", [orderId], terms);
  return ([, lineNumber, , , unitPrice]) => cursor(`${unitPrice}\0${lineNumber}`);
}
