import { COLOURS, GOODS, STYLES } from "../../src/db/demo/vocabulary.js";
import { globalId } from "../../src/api/global-id.js";
import { fillLines } from "./store.js";
import {
  FILTER,
  JUMP_OR_COUNT,
  jumpBy,
  ordersQuery,
  PAGE_SIZE,
  request,
  TOTALS,
  type Dice,
  type Request,
  type Subject,
} from "./subject.js";

function linesQuery(more = ""): string {
  return `query ($page: Int, $orderBy: [OrderLineSort!], $filter: OrderLineFilter) {
    order(number: "BIG-1") { orderLines(first: ${PAGE_SIZE}, page: $page, orderBy: $orderBy, filter: $filter) {
      ${more} pageInfo { hasNextPage endCursor }
      nodes { id lineNumber description quantity unitPrice amount shippedAt product { sku name } } } } }`;
}

const SUMMARY = linesQuery(
  "summary { quantity amount distinctProducts byCategory { category count amount } }",
);
const OF_PRODUCT = `query ($sku: String!) {
  product(sku: $sku) { orderLines(first: ${PAGE_SIZE}) { totalCount nodes { id lineNumber quantity amount } } } }`;
const BY_PRODUCT = "{ orders { totals(by: PRODUCT, first: 1000) { key orderCount amount } } }";

const lines = (name: string, most: number, filter: (dice: Dice) => object): Request =>
  request(name, most, linesQuery("totalCount"), (dice) => ({ filter: filter(dice) }));

const ordersWith = (name: string, line: (dice: Dice) => object): Request =>
  request(name, FILTER, ordersQuery("totalCount"), (dice) => ({ filter: { hasLine: line(dice) } }));

const ofSku = (dice: Dice): object => ({ product: { sku: { eq: `SKU-${10_000 + dice.upTo(2000)}` } } });
const ofColour = (dice: Dice): object => ({ description: { contains: dice.pick(COLOURS) } });
const productName = (dice: Dice): string =>
  `${dice.pick(STYLES)} ${dice.pick(COLOURS)} ${dice.pick(GOODS)[0]}`;

export const manyLines: Subject = {
  name: "lines",
  fill: fillLines,
  firstPage: request("First page", undefined, linesQuery()),
  requests: [
    request("The last page", JUMP_OR_COUNT, linesQuery().replace("first:", "last:")),
    request("Any page, by line number", JUMP_OR_COUNT, linesQuery(), jumpBy("LINE_NUMBER")),
    lines("All lines", JUMP_OR_COUNT, () => ({})),
    request("Any page, by price", JUMP_OR_COUNT, linesQuery(), jumpBy("UNIT_PRICE")),
    request("Any page, by shipping time", JUMP_OR_COUNT, linesQuery(), jumpBy("SHIPPED_AT")),
    lines("Shipped or unshipped lines", JUMP_OR_COUNT, (dice) => ({
      shippedAt: { isNull: dice.pick([true, false]) },
    })),
    lines("Lines from a price up", JUMP_OR_COUNT, (dice) => ({ unitPrice: { gte: dice.upTo(30) } })),
    lines("One SKU's lines", FILTER, ofSku),
    request("One product's lines, in all orders", JUMP_OR_COUNT, OF_PRODUCT, (dice) => ({
      sku: `SKU-${10_000 + dice.upTo(2000)}`,
    })),
    request("`summary`", FILTER, SUMMARY),
    lines("Description contains, no match", FILTER, (dice) => ({
      description: { contains: `zq${dice.upTo(1e6)}` },
    })),
    lines("Description contains a common word", FILTER, ofColour),
    lines("`search` for a product's words", FILTER, (dice) => ({ search: productName(dice) })),
    ordersWith("Orders with a given SKU", ofSku),
    ordersWith("Orders with a rare text in a line", (dice) => ({
      description: { contains: productName(dice) },
    })),
    ordersWith("Orders with a common word in a line", ofColour),
    request("First page by `PRODUCT_NAME`", undefined, linesQuery(), () => ({
      orderBy: [{ field: "PRODUCT_NAME" }],
    })),
    request("Any page by `PRODUCT_NAME`", undefined, linesQuery(), jumpBy("PRODUCT_NAME")),
    request("`totals` of all orders by product", TOTALS, BY_PRODUCT),
  ],
  write: (ask, dice) =>
    ask(
      "mutation ($id: ID!, $input: UpdateOrderLineInput!) { updateOrderLine(id: $id, input: $input) { __typename } }",
      {
        id: globalId("OrderLine", 1n, dice.upTo(dice.rows)),
        // By the clock, as a later run draws the same lines and must change them again.
        input: { quantity: 1 + (Date.now() % 48), unitPrice: (100 + (Date.now() % 4000)) / 100 },
      },
    ),
};
