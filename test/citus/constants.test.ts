import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { anOrder } from "../support/builders.js";

const api = await anApi();
await anOrder(api, { lines: 2 });

// PostgreSQL knows these to be false or true, and Citus refuses a join from which it has then dropped a table.
it.each([
  ["{total: {isNull: true}, not: {hasLine: {quantity: {gt: 9}}}}", 0],
  ["{not: {hasLine: {quantity: {isNull: true}}}}", 1],
  ["{hasLine: {quantity: {isNull: true}}}", 0],
  ["{and: [{not: {total: {isNull: false}}}], not: {hasLine: {}}}", 0],
  ["{or: [{total: {isNull: false}}, {hasLine: {quantity: {gt: 9}}}]}", 1],
  ["{or: [{total: {isNull: true}}, {number: {isNull: true}}], not: {hasLine: {}}}", 0],
  ["{not: {hasLine: {description: {in: []}}}}", 1],
  ["{status: [], not: {hasLine: {quantity: {gt: 9}}}}", 0],
  ["{not: {hasLine: {product: {sku: {isNull: true}}}}}", 1],
  ["{not: {hasLine: {quantity: {eq: 1}, and: [{quantity: {eq: 2}}]}}}", 1],
  ['{total: {eq: "1"}, and: [{total: {eq: "2"}}], not: {hasLine: {quantity: {gt: 9}}}}', 0],
])("answers %s", async (filter, count) => {
  const { orders } = await api.query(`{ orders(filter: ${filter}) { totalCount nodes { id } } }`);

  expect([orders.totalCount, orders.nodes.length]).toEqual([count, count]);
});
