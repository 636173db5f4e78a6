import { Buffer } from "node:buffer";
import postgres from "postgres";
import { POOL_SIZE } from "../listen.js";
import { connection, cursorValues, cursorWriter, decimal, id, reply, Rows } from "./json.js";

const sql = postgres(process.env.DATABASE_URL, {
  max: POOL_SIZE,
  // Each statement has one good plan, so it is planned once.
  connection: { plan_cache_mode: "force_generic_plan" },
});
const rowsOf = (text, ...values) => sql.unsafe(text, values, { prepare: true }).raw();

const LINE = "order_id, line_number, description, quantity, unit_price";
const ORDER_ID = "(select order_id from orders where number = $1)";
const LINES = `select ${LINE} from order_lines where order_id = ${ORDER_ID}`;

/** JSON has no bare tab, so none is in a field. */
const pack = (fields, order = "") => `string_agg(concat_ws(E'\\t', ${fields}, ''), '' ${order})`;
const FIELDS = "line_number, coalesce(to_json(description), 'null'), quantity, unit_price";
const packed = (lines, order, more = "") =>
  `select min(order_id), ${pack(FIELDS, order)} ${more} from (${lines}) page`;

const AFTER = `${LINES} and line_number > $3 order by line_number limit $2`;
const PAGE = packed(AFTER);
const SORTED = packed(
  `${LINES} and (unit_price, line_number) < ($3, $4) order by unit_price desc, line_number desc limit $2`,
);
const TOTAL = `(select sum(count) from order_line_buckets where order_id = ${ORDER_ID})`;
const COUNT = packed(AFTER, "", `, ${TOTAL}`);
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
const NEARER_END = `
  with list (total) as materialized (select ${TOTAL}::bigint)
  (${jumpFrom("asc", "$3::int", "$2::int", ">= bucket * 1024", `${REST} >= $3`)}) union all
  (${jumpFrom("desc", `greatest(${REST}, 0)`, `$2 + least(${REST}, 0)`, "< bucket * 1024 + 1024", `${REST} < $3`)})`;
const JUMP = packed(NEARER_END, "order by line_number");
const ORDERS =
  "select order_id, number, status, total from orders where order_id > $3 order by order_id limit $1";
const NESTED = `
  select parent.order_id, concat_ws(E'\\t', parent.order_id, to_json(number), status, total, ''), (
    select ${pack(`${FIELDS}, product_id, to_json(sku), to_json(name)`, "order by line_number")}
    from (select * from order_lines where order_id = parent.order_id order by line_number limit $2) page
    join products using (product_id))
  from (${ORDERS}) parent`;
const ADD_LINE = `
  with locked as (select order_id, last_line_number from orders where order_id = $1 for no key update)
  insert into order_lines (order_id, line_number, product_id, quantity, unit_price)
  select order_id, last_line_number + 1, product_id, $3, $4 from locked, products where sku = $2
  returning concat_ws(E'\\t', quantity, unit_price, '')`;

/** From a request's variables to the bytes of its reply. */
export const answers = {
  async page({ number, first, after }) {
    return bigOrder(await rowsOf(PAGE, number, first + 1, after ? cursorValues(after)[0] : 0), first);
  },
  async sorted({ number, first, after }) {
    return bigOrder(await rowsOf(SORTED, number, first + 1, ...cursorValues(after)), first, byPrice);
  },
  async count({ number, first, after }) {
    return bigOrder(await rowsOf(COUNT, number, first + 1, ...cursorValues(after)), first);
  },
  async jump({ number, first, offset }) {
    return bigOrder(await rowsOf(JUMP, number, first + 1, offset), first);
  },
  async addLine({ orderId, sku, quantity, unitPrice }) {
    const [[added]] = await rowsOf(ADD_LINE, orderId, sku, quantity, unitPrice);
    const row = new Rows(added, 2);
    row.next();
    reply
      .start()
      .ascii('{"data":{"added":{"edges":[{"node":{"quantity":')
      .field(row, 0)
      .ascii(',"unitPrice":"');
    return sent(decimal(row, 1).ascii('"}}]}}}'));
  },
  async nested({ first, lines, after }) {
    const found = await rowsOf(NESTED, first + 1, lines + 1, ...cursorValues(after));
    function order(row, place) {
      const [key, , itsLines] = found[place];
      const orderId = String(key);
      id("Order:", row, 0)
        .ascii(',"number":')
        .field(row, 1)
        .ascii(',"status":"')
        .field(row, 2)
        .ascii('","total":"');
      decimal(row, 3).ascii('","orderLines":{');
      const line = lineWriter(orderId);
      return connection(new Rows(itsLines, 7), lines, byNumber(orderId), (own) => product(own, line)).ascii(
        "}",
      );
    }
    const orders = new Rows(Buffer.concat(found.map((row) => row[1])), 4);
    reply.start().ascii('{"data":{"orders":{');
    return sent(
      connection(orders, first, cursorWriter("Order", [], [["orderId", false, false]], [0]), order).ascii(
        "}}}",
      ),
    );
  },
};

function bigOrder([[key, lines, total]], size, cursors = byNumber) {
  const orderId = String(key);
  reply.start().ascii('{"data":{"order":{');
  id(`Order:${orderId}`).ascii(total ? `,"orderLines":{"totalCount":${total},` : ',"orderLines":{');
  return sent(connection(new Rows(lines, 4), size, cursors(orderId), lineWriter(orderId)).ascii("}}}}"));
}

function sent({ bytes, end }) {
  return Buffer.from(bytes.subarray(0, end));
}

function lineWriter(orderId) {
  const prefix = `OrderLine:${orderId}:`;
  return (row) => {
    id(prefix, row, 0).ascii(',"lineNumber":').field(row, 0).ascii(',"description":').field(row, 1);
    reply.ascii(',"quantity":').field(row, 2).ascii(',"unitPrice":"');
    return decimal(row, 3).ascii('"');
  };
}

function product(row, writeLine) {
  writeLine(row).ascii(',"product":{');
  return id("Product:", row, 4).ascii(',"sku":').field(row, 5).ascii(',"name":').field(row, 6).ascii("}");
}

function byNumber(orderId) {
  return cursorWriter("OrderLine", [orderId], [["lineNumber", false, false]], [0]);
}

function byPrice(orderId) {
  const terms = ["unitPrice", "lineNumber"].map((name) => [name, true, true]);
  return cursorWriter("OrderLine", [orderId], terms, [3, 0]);
}
