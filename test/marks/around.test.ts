import { expect, it } from "@jest/globals";
import { isNull } from "drizzle-orm";
import fc from "fast-check";
import { defineConnection } from "../../src/engine/index.js";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aDatabase } from "../support/database.js";
import { forAll, maybe } from "../support/property.js";
import { withRowsRead } from "./rows-read.js";
import { items, marked, MARKS, NO_FOLDS, plainDefinition, someShelves } from "./shelves.js";

const { db, run } = await someShelves();
await run(
  `${NO_FOLDS}; update items set price = 3, colour = null where slot % 40 = 0; delete from items where slot % 41 = 0`,
);

/** Each sort's parts in SQL. A minus stands for desc(). */
const PARTS = {
  PRICE: ["price"],
  COLOUR_AND_HIDDEN: ["colour", "hidden"],
  COLOUR_THEN_DEAREST: ["colour", "-price"],
  ZIGZAG: ["-price", "colour", "-hidden"],
} as const;

const FILTERS = [
  [{}, "true"],
  [{ colour: { eq: "cyan" } }, "colour = 'cyan'"],
  [{ colour: { isNull: true } }, "colour is null"],
  [{ colour: { in: ["amber", "Blue"] } }, "colour in ('amber', 'Blue')"],
  [{ price: { gte: "2", lt: "9" } }, "price >= 2 and price < 9"],
] as const;

const LISTS = [
  [marked, "true"],
  [defineConnection(plainDefinition), "true"],
  [
    defineConnection({ ...plainDefinition, marks: MARKS, scope: () => isNull(items.hidden) }),
    "hidden is null",
  ],
] as const;

const request = fc.record({
  list: fc.constantFrom(...LISTS),
  field: fc.constantFrom(...(Object.keys(PARTS) as (keyof typeof PARTS)[])),
  direction: fc.constantFrom("ASC", "DESC"),
  nulls: maybe(fc.constantFrom("FIRST", "LAST")),
  filtered: fc.constantFrom(...FILTERS),
  underParent: fc.boolean(),
  shelf: fc.integer({ min: 1, max: 2 }),
  slot: fc.integer({ min: 1, max: 160 }),
  first: fc.integer({ min: 1, max: 9 }),
});

it("gives the page around a row, and that page by its number, as plain SQL does in any mix of directions", async () => {
  await forAll(request, 150, async ({ list: [connection, scope], filtered: [filter, where], ...asked }) => {
    const { field, direction, nulls, underParent, shelf, slot, first } = asked;
    const ways = PARTS[field].map((part) =>
      part.startsWith("-") === (direction === "DESC") ? "asc" : "desc",
    );
    const order = PARTS[field].map(
      (part, index) => `${part.replace("-", "")} ${ways[index]} ${nulls ? `nulls ${nulls}` : ""}`,
    );
    const rows = await run(`
      select shelf, slot from items where ${scope} and ${where} and ${underParent ? `shelf = ${shelf}` : "true"}
      order by ${order}, shelf ${ways.at(-1)}, slot ${ways.at(-1)}`);
    const rank = rows.findIndex((row) => row.shelf === shelf && row.slot === slot);
    const offset = Math.max(0, rank - (rank % first));
    async function pageAt(place: object) {
      const args = { first, filter, orderBy: [{ field, direction, nulls }], ...place };
      const result = connection.resolve({ db }, args, underParent ? { parent: { shelf } } : {});
      const keys = (await result.nodes()).map(({ shelf, slot }) => ({ shelf, slot }));
      return [keys, (await result.pagination()).offset, (await result.pageInfo()).hasNextPage];
    }
    const page = [rows.slice(offset, offset + first), offset, offset + first < rows.length];

    expect(await pageAt({ around: underParent ? { slot } : { shelf, slot } })).toEqual(
      rank < 0 ? [[], 0, false] : page,
    );
    expect(await pageAt({ page: 1 + offset / first })).toEqual(page);
  });
});

it("reads a span and a page to find a row's page", async () => {
  const args = { first: 5, around: { slot: 151 }, orderBy: [{ field: "ZIGZAG" }] } as const;
  const { read } = await withRowsRead(db, "items", (tx) =>
    marked.resolve({ db: tx }, args, { parent: { shelf: 1 } }).nodes(),
  );

  expect(read).toBeLessThan(60);
});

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
