import { describe, expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder, aProduct } from "../support/builders.js";
import { finderOn } from "./finder.js";

const api = await anApi();
const find = finderOn(api);

const NAMES = {
  road: "ΟΔΟΣΤΡΩΜΑ",
  trade: "Großhandel",
  ismail: "İsmail",
  cafe: "Cafe\u0301 set",
  creme: "Crème Teal Mug",
  sale: "50% a_b\\c",
  nordic: "Smørrebrød Œuvre",
  wide: "ＴＥＡ ﬁlter",
  korean: "한국",
};
for (const [sku, name] of Object.entries(NAMES)) await aProduct(api, { sku: `#${sku.slice(0, 2)}`, name });
const namesOf = (...keys: (keyof typeof NAMES)[]) => keys.map((key) => NAMES[key]);

const ana = await aCustomer(api, { name: "Étoile Books", email: "Ana@Etoile.example" });
const quay = await aCustomer(api, { handle: "quay-9" });
const closed = await aCustomer(api, { name: "Closed Shop", archived_at: "2026-01-01Z" });
const lamp = await aProduct(api, { sku: "L-77", name: "Brass Lamp" });
const order = await anOrder(api, {
  number: "WEB-1",
  customer_id: ana.key,
  lines: [
    { product_id: lamp.key },
    { product_id: lamp.key, description: "Ébréché" },
    { description: "Lampshade" },
    {},
  ],
});
await api.sql`
  insert into orders (number, customer_id)
  values ('WEB-2', ${quay.key}), ('Wéb-3', null), ('TILL-1', ${ana.key}), ('OLD-1', ${closed.key})`;

describe.each(["contains", "startsWith"])("%s", (operator) => {
  it.each([
    ["ΟΔΟΣ", namesOf("road")],
    ["οδος", namesOf("road")],
    ["GROSSHANDEL", namesOf("trade")],
    ["GROẞ", namesOf("trade")],
    ["ismail", namesOf("ismail")],
    ["CAF\u00c9", namesOf("cafe")],
    ["cre\u0300me", namesOf("creme")],
    ["creme", []],
  ])("folds the case and the form of %s, but keeps its accents", async (text, expected) => {
    expect(await find.products({ name: { [operator]: text } })).toEqual(expected);
  });
});

it.each([
  ["creme", namesOf("creme")],
  ["mug teal", namesOf("creme")],
  ["\tMUG\u00a0#cr ", namesOf("creme")],
  ["mug jug", []],
  ["mug#cr", []],
  ["οδός", namesOf("road")],
  ["grosshandel", namesOf("trade")],
  ["ISMAIL", namesOf("ismail")],
  ["caf\u00e9", namesOf("cafe")],
  ["smorrebrod oeuvre", namesOf("nordic")],
  ["tea filter", namesOf("wide")],
  ["한".normalize("NFD"), namesOf("korean")],
  ["하", []],
  ["%", namesOf("sale")],
  ["％", namesOf("sale")],
  ["_", namesOf("sale")],
  ["\\", namesOf("sale")],
  ["  #", Object.values(NAMES)],
])("searches products for %j", async (search, expected) => {
  expect(await find.products({ search })).toEqual(expected);
});

describe("in a shop", () => {
  it.each([
    ["ana@etoile.EXAMPLE", ["Étoile Books"]],
    ["books etoile", ["Étoile Books"]],
    ["quay-9", ["Harbour Gifts"]],
    ["", ["Étoile Books", "Harbour Gifts"]],
  ])("searches customers for %j", async (search, expected) => {
    expect(await find.customers({ search })).toEqual(expected);
  });

  it.each([
    ["web", ["WEB-1", "WEB-2", "Wéb-3"]],
    ["ANA@ETOILE.example", ["WEB-1", "TILL-1"]],
    ["etoile web", ["WEB-1"]],
    ["-1 books", ["WEB-1", "TILL-1"]],
    ["-3", ["Wéb-3"]],
    ["#web-2", ["WEB-2"]],
    ["#", []],
    ["gifts books", []],
    ["closed", ["OLD-1"]],
  ])("searches orders for %j", async (search, expected) => {
    expect(await find.orders({ search })).toEqual(expected);
  });

  it.each([
    ["lamp", [1, 2, 3]],
    ["ébréché", [2]],
    ["ebreche lamp", [2]],
    ["l-77 brass", [1, 2]],
    ["ebreche shade", []],
  ])("searches lines for %j", async (search, expected) => {
    expect(await order.lineNumbers({ filter: { search } })).toEqual(expected);
    expect(await find.orders({ hasLine: { search } })).toEqual(expected.length > 0 ? ["WEB-1"] : []);
  });
});

it.each([
  ["a\0b", "holds a NUL or half a surrogate pair, which no stored text has"],
  [Array.from({ length: 33 }, (_, word) => word).join(" "), "has 33 different words. It takes 32 at most"],
])("refuses the search %j", async (search, why) => {
  expect(await order.errors({ filter: { search } })).toEqual([`BAD_USER_INPUT: search ${why}.`]);
});
