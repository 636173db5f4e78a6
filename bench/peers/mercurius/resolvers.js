// What a careful team would write by hand for these few queries: keyset SQL, and a batch for each level.
import { Buffer } from "node:buffer";
import postgres from "postgres";
import { NEXT_LINE_NUMBER, POOL_SIZE } from "../listen.js";

const sql = postgres(process.env.DATABASE_URL, { max: POOL_SIZE });
const rowsOf = (text, ...values) => sql.unsafe(text, values, { prepare: true }).values();
const encode = (text) => Buffer.from(text).toString("base64url");
const decode = (cursor) => Buffer.from(cursor, "base64url").toString().split(":");

const ORDERS = "select order_id, number, status, total from orders";
const LINE = "order_id, line_number, description, quantity, unit_price";
const LINES = `select ${LINE} from order_lines where order_id = $1`;
const DEAREST_FIRST = "order by unit_price desc, line_number desc limit $2";
const FIRST_LINES = `
  select ${LINE}, product_id, sku, name from unnest($1::bigint[]) parents (id),
  lateral (select * from order_lines where order_id = parents.id order by line_number limit $2) page
  join products using (product_id) order by order_id, line_number`;
const ADD_LINE = `
  with next (line_number) as (${NEXT_LINE_NUMBER})
  insert into order_lines (order_id, line_number, product_id, quantity, unit_price)
  select $1, line_number, product_id, $3, $4 from next, products where sku = $2 returning ${LINE}`;

export const schema = `
  type Query {
    order(number: String!): Order
    orders(first: Int, after: String, condition: Condition): OrderConnection!
  }
  type Mutation { addOrderLine(orderId: Int!, sku: String!, quantity: Float!, unitPrice: String!): OrderLine! }
  input Condition { lineNumber: Int, number: String }
  enum OrderLineOrdering { LINE_NUMBER UNIT_PRICE_DESC }
  type Order {
    id: ID!, number: String!, status: String!, total: String!
    orderLines(first: Int, after: String, offset: Int, orderBy: OrderLineOrdering, condition: Condition): OrderLineConnection!
  }
  type OrderLine { id: ID!, lineNumber: Int!, description: String, quantity: Float!, unitPrice: String!, product: Product! }
  type Product { id: ID!, sku: String!, name: String! }
  type PageInfo { hasNextPage: Boolean!, endCursor: String }
  type OrderEdge { cursor: String!, node: Order! }
  type OrderLineEdge { cursor: String!, node: OrderLine! }
  type OrderConnection { edges: [OrderEdge!]!, pageInfo: PageInfo! }
  type OrderLineConnection { edges: [OrderLineEdge!]!, pageInfo: PageInfo!, totalCount: Int! }
`;

const orderOf = ([key, number, status, total]) => ({
  key,
  id: encode(`Order:${key}`),
  number,
  status,
  total,
});

function lineOf([orderId, lineNumber, description, quantity, unitPrice, productId, sku, name]) {
  const product = productId && { id: encode(`Product:${productId}`), sku, name };
  const id = encode(`OrderLine:${orderId}:${lineNumber}`);
  return { id, lineNumber, description, quantity: Number(quantity), unitPrice, product };
}

/** From rows that run one past the page if there is a next one. */
function connection(rows, size, nodeOf, cursorOf, orderId) {
  const edges = [];
  for (let at = 0; at < rows.length && at < size; at++)
    edges.push({ cursor: encode(cursorOf(rows[at])), node: nodeOf(rows[at]) });
  return { orderId, edges, pageInfo: { hasNextPage: rows.length > size, endCursor: edges.at(-1)?.cursor } };
}

const linesPage = (rows, size, orderId) =>
  connection(rows, size, lineOf, (row) => `${row[4]}:${row[1]}`, orderId);

function linesOfOne(orderId, { first, after, offset = 0, orderBy, condition }) {
  const limit = first + 1;
  const [price, lineNumber] = after ? decode(after) : [];
  if (condition) return rowsOf(`${LINES} and line_number = $2`, orderId, condition.lineNumber);
  if (orderBy === "UNIT_PRICE_DESC") {
    return after
      ? rowsOf(
          `${LINES} and (unit_price, line_number) < ($3, $4) ${DEAREST_FIRST}`,
          orderId,
          limit,
          price,
          lineNumber,
        )
      : rowsOf(`${LINES} ${DEAREST_FIRST} offset $3`, orderId, limit, offset);
  }
  return after
    ? rowsOf(`${LINES} and line_number > $3 order by line_number limit $2`, orderId, limit, lineNumber)
    : rowsOf(`${LINES} order by line_number limit $2 offset $3`, orderId, limit, offset);
}

export const loaders = {
  Order: {
    orderLines: {
      opts: { cache: false },
      async loader(queries) {
        const [{ obj, params }] = queries;
        if (obj.isAlone) return [linesPage(await linesOfOne(obj.key, params), params.first, obj.key)];
        const keys = queries.map(({ obj }) => obj.key);
        const byOrder = Map.groupBy(
          await rowsOf(FIRST_LINES, keys, params.first + 1),
          ([orderId]) => orderId,
        );
        return keys.map((key) => linesPage(byOrder.get(key) ?? [], params.first, key));
      },
    },
  },
};

export const resolvers = {
  Query: {
    async order(_, { number }) {
      const [row] = await rowsOf(`${ORDERS} where number = $1`, number);
      return { ...orderOf(row), isAlone: true };
    },
    async orders(_, { first, after, condition }) {
      const rows = await (condition
        ? rowsOf(`${ORDERS} where number = $1`, condition.number)
        : rowsOf(
            `${ORDERS} where order_id > $1 order by order_id limit $2`,
            after ? decode(after)[0] : 0,
            first + 1,
          ));
      return connection(rows, first, orderOf, ([key]) => key);
    },
  },
  Mutation: {
    addOrderLine: async (_, { orderId, sku, quantity, unitPrice }) =>
      lineOf((await rowsOf(ADD_LINE, orderId, sku, quantity, unitPrice))[0]),
  },
  OrderLineConnection: {
    totalCount: async ({ orderId }) =>
      (await rowsOf("select count(*)::int from order_lines where order_id = $1", orderId))[0][0],
  },
};
