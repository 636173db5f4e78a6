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
const COUNT = `
  select ${LINE}, (select sum(count) from order_line_buckets where order_id = ${ORDER_ID})
  from order_lines where order_id = ${ORDER_ID} order by line_number limit $2`;
const JUMP = `
  select page.* from (
    select * from (
      select order_id, bucket, count, sum(count) over (order by bucket rows unbounded preceding) as through
      from order_line_buckets where order_id = ${ORDER_ID}) running
    where through > $3 order by bucket limit 1) start,
  lateral (
    select ${LINE} from order_lines where order_id = start.order_id and line_number >= bucket * 1024
    order by line_number offset $3 - (through - count) limit $2) page`;
const ORDERS = "select order_id, number, status, total from orders order by order_id limit $1";
const LINES_OF_ORDERS = `
  select ${LINE}, product_id, sku, name from unnest($1::bigint[]) parent,
  lateral (
    select ${LINE}, product_id from order_lines where order_id = parent order by line_number limit $2) page
  join products using (product_id)`;

/** From a request's variables to its `data`. */
export const answers = {
  async page({ number, first, after }) {
    return bigOrder(await rowsOf(PAGE, number, first + 1, after ? cursorValues(after)[0] : 0), first);
  },
  async sorted({ number, first, after }) {
    return bigOrder(await rowsOf(SORTED, number, first + 1, ...cursorValues(after)), first, byPrice);
  },
  async count({ number, first }) {
    const rows = await rowsOf(COUNT, number, first + 1);
    return bigOrder(rows, first, byNumber, `"totalCount":${rows[0].at(-1)},`);
  },
  async jump({ number, first, offset }) {
    return bigOrder(await rowsOf(JUMP, number, first + 1, offset), first);
  },
  async nested({ first, lines }) {
    const orders = await rowsOf(ORDERS, first + 1);
    const ids = orders.slice(0, first).map(([orderId]) => orderId);
    const linesOf = Map.groupBy(await rowsOf(LINES_OF_ORDERS, ids, lines + 1), ([orderId]) => orderId);
    const order = ([orderId, number, status, total]) => {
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
