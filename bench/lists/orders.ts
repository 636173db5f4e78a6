import { globalId } from "../../src/api/global-id.js";
import { fillOrders, ORDERS_PER_CUSTOMER } from "./store.js";
import {
  FILTER,
  JUMP_OR_COUNT,
  jumpBy,
  ordersQuery,
  request,
  TOTALS,
  type Dice,
  type Request,
  type Subject,
} from "./subject.js";

const STATUSES = ["OPEN", "PAID", "SHIPPED", "CANCELLED"];
const MINUTE = 60_000;
const FIRST_PLACED = Date.UTC(2006, 0, 1);

const orders = (name: string, most: number, filter: (dice: Dice) => object): Request =>
  request(name, most, ordersQuery("totalCount"), (dice) => ({ filter: filter(dice) }));

const totalsBy = (by: string): string => `query ($filter: OrderFilter) {
  orders(filter: $filter) { totalCount totals(by: ${by}) { key orderCount amount } } }`;

/** The last seven digits of a number. */
const digits = (dice: Dice): string => String(dice.upTo(dice.rows)).padStart(7, "0");

function aMonth(dice: Dice): object {
  const start = FIRST_PLACED + dice.upTo(dice.rows) * MINUTE;
  return { placedAt: { gte: new Date(start), lt: new Date(start + 30 * 24 * 60 * MINUTE) } };
}

function halfOfTheTime(dice: Dice): object {
  const start = FIRST_PLACED + dice.upTo(dice.rows / 2) * MINUTE;
  return { placedAt: { gte: new Date(start), lt: new Date(start + (dice.rows / 2) * MINUTE) } };
}

const OF_CUSTOMER =
  ordersQuery("totalCount").replace("orders(", 'customer(handle: "shop-1") { orders(') + "}";

interface Poll {
  readonly orderChanges: { nodes: unknown[]; pageInfo: { endCursor: string; hasNextPage: boolean } };
}

const poll: Request = {
  name: "A poll of `orderChanges`",
  most: 2,
  async prepare(ask) {
    let after: string | undefined;
    const next = async (first: number, node: string): Promise<Poll["orderChanges"]> => {
      const { orderChanges } = await ask<Poll>(
        `query ($after: String) { orderChanges(first: ${first}, after: $after) {
          nodes { ${node} } pageInfo { endCursor hasNextPage } } }`,
        { after },
      );
      after = orderChanges.pageInfo.endCursor;
      return orderChanges;
    };
    while ((await next(1000, "orderId")).pageInfo.hasNextPage);
    return async () => (await next(100, "orderId order { number status }")).nodes.length;
  },
};

export const manyOrders: Subject = {
  name: "orders",
  fill: fillOrders,
  firstPage: request("First page", undefined, ordersQuery()),
  requests: [
    request("Any page, by date", JUMP_OR_COUNT, ordersQuery(), jumpBy("PLACED_AT")),
    request("Any page, by natural number", JUMP_OR_COUNT, ordersQuery(), jumpBy("NUMBER")),
    orders("All orders", JUMP_OR_COUNT, () => ({})),
    orders("Orders of one status", JUMP_OR_COUNT, (dice) => ({ status: [dice.pick(STATUSES)] })),
    request("Orders of one month, by date", JUMP_OR_COUNT, ordersQuery("totalCount"), (dice) => ({
      filter: aMonth(dice),
      orderBy: [{ field: "PLACED_AT", direction: dice.pick(["ASC", "DESC"]) }],
    })),
    orders("Orders of two statuses", JUMP_OR_COUNT, (dice) => ({
      status: ["OPEN", dice.pick(STATUSES.slice(1))],
    })),
    request("Any page of one status, by date", JUMP_OR_COUNT, ordersQuery("totalCount"), (dice) => ({
      ...jumpBy("PLACED_AT", 0.24)(dice),
      filter: { status: [dice.pick(STATUSES)] },
    })),
    request(
      "Any page of one status in a range of dates",
      JUMP_OR_COUNT,
      ordersQuery("totalCount"),
      (dice) => ({
        ...jumpBy("PLACED_AT", 0.12)(dice),
        filter: { status: [dice.pick(STATUSES)], ...halfOfTheTime(dice) },
      }),
    ),
    request("Any page of one customer, by date", JUMP_OR_COUNT, OF_CUSTOMER, jumpBy("PLACED_AT", 0.5)),
    orders("Number contains", FILTER, (dice) => ({ number: { contains: digits(dice) } })),
    orders("`search` for a number", FILTER, (dice) => ({ search: digits(dice) })),
    orders("`search` for an email", FILTER, (dice) => ({
      search: `orders@shop-${dice.upTo(dice.rows / ORDERS_PER_CUSTOMER)}.example`,
    })),
    poll,
    request("Orders of one month, in key order", undefined, ordersQuery("totalCount"), (dice) => ({
      filter: aMonth(dice),
    })),
    request("First page by `CUSTOMER_NAME`", undefined, ordersQuery(), () => ({
      orderBy: [{ field: "CUSTOMER_NAME" }],
    })),
    request("Any page by `CUSTOMER_NAME`", undefined, ordersQuery(), jumpBy("CUSTOMER_NAME")),
    request("`totals` of one month by day", undefined, totalsBy("DAY"), (dice) => ({ filter: aMonth(dice) })),
    request("`totals` of all orders by month", TOTALS, totalsBy("MONTH")),
  ],
  write: (ask, dice) =>
    ask(
      "mutation ($id: ID!, $status: OrderStatus!) { setOrderStatus(id: $id, status: $status) { __typename } }",
      {
        id: globalId("Order", BigInt(dice.upTo(dice.rows))),
        // By the clock, as a later run draws the same orders and must change them again.
        status: STATUSES[Date.now() % STATUSES.length],
      },
    ),
};

export const ownOrders: Subject = {
  ...manyOrders,
  customer: "shop-1",
  requests: [
    orders("A customer's own orders", JUMP_OR_COUNT, () => ({})),
    request(
      "Any page of their own, by date",
      JUMP_OR_COUNT,
      ordersQuery("totalCount"),
      jumpBy("PLACED_AT", 0.5),
    ),
  ],
};
