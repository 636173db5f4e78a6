import { expect, it } from "@jest/globals";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aDatabase } from "../support/database.js";
import { marked, someShelves } from "./shelves.js";

const { db } = await someShelves();

it.each([
  [{ around: { price: "1" } }, "around must name one row by unique columns, such as { shelf, slot }."],
  [{ around: "7" }, "around must name one row by unique columns"],
  [{ around: 7 }, "around must be an object such as { id }"],
  [{ around: { shelf: 1, slot: 1 }, page: 2 }, "around does not combine with page"],
  [{ around: { shelf: 1, slot: 1 }, first: 0 }, "around needs a first of 1 or more."],
])("refuses %j", (args, message) => {
  expect(() => marked.resolve({ db }, args as never)).toThrow(message);
});

it("finds a line's page by its id, and none for an id that is another's or no id at all", async () => {
  const api = await anApi(WITH_AUTH, await aDatabase({ demo: { lines: 3000, ordinaryOrders: 20 } }));
  const query = `query ($page: Int, $around: ID) { orderLines(first: 7, page: $page, around: $around, orderBy: [{ field: UNIT_PRICE }]) {
    pagination { currentPage offset } pageInfo { hasNextPage hasPreviousPage } edges { cursor node { id } } } }`;
  const [staff, stranger] = [await api.asStaff(), await api.asCustomer("shop-2")];
  const page = await staff.query(query, { page: 200 });
  const { id } = page.orderLines.edges[3].node;

  expect(await staff.query(query, { around: id })).toEqual(page);
  expect((await stranger.query(query, { around: id })).orderLines.edges).toEqual([]);
  expect((await staff.query(query, { around: "nonsense" })).orderLines.edges).toEqual([]);
});
