import { expect, it } from "@jest/globals";
import { problemsOf } from "../../src/web/form/faults.js";
import { inPageWords, queryOf, withAnswer } from "../../src/web/import/options.js";

const FIELDS = [
  { name: "sku", label: "Product" },
  { name: "tags", label: "Tags" },
];

it.each([
  [
    "lines[0].sku",
    '"JAM" names no product',
    { atFields: { sku: "There is no such product. Pick one from the list." } },
  ],
  ["input.tags[2]", "must not be blank", { atFields: { tags: "Tags must not be blank." } }],
  ["input.sku", "must not be null", { atFields: { sku: "This must not be blank." } }],
  ["input.sku", '"NUL" is already taken', { atFields: { sku: 'Product "NUL" is already taken.' } }],
  ["ids[0]", "names no line", { atFields: {}, other: "The line has been deleted, so nothing was saved." }],
  [
    "ids[0]",
    "names a product that is on an order line",
    { atFields: {}, other: "This product is on an order, so it cannot be deleted." },
  ],
])("words the fault of %s that %s", (path, message, problems) => {
  expect(problemsOf([{ path, message }], FIELDS)).toEqual(problems);
});

it.each([
  ["For another encoding, pass --encoding.", "For another encoding, set “Encoding”."],
  ["Name it with --map.", "Name it with “Columns”."],
  ['Column "--tax" is --odd.', 'Column "--tax" is --odd.'],
])("words the importer's %j for the page", (advice, words) => {
  expect(inPageWords(advice)).toBe(words);
});

it.each([
  ["map=sku=A", "map=sku=B", ["map=sku=B"]],
  ["map=sku=A", "ignore=A", ["ignore=A"]],
  ["map=sku=A", "map=quantity=B", ["map=sku=A", "map=quantity=B"]],
  ["dateOrder=dmy", "dateOrder=mdy", ["dateOrder=mdy"]],
  ["currency=$=USD", "currency=kr=SEK", ["currency=$=USD", "currency=kr=SEK"]],
])("sends, after the answers %s and %s, only those that still hold", (first, second, sent) => {
  const answers = [...new URLSearchParams(`${first}&${second}`)].map(([option, value]) => ({
    option,
    value,
  }));

  expect(decodeURIComponent(String(queryOf(answers.reduce(withAnswer, []), {})))).toBe(sent.join("&"));
});
