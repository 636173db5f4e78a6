import { expect, it } from "@jest/globals";
import { problemsOf } from "../../src/web/form/faults.js";
import { queryOf } from "../../src/web/import/options.js";
import { inPageWords, withAdviceOnce } from "../../src/web/import/wording.js";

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
  [
    "To import the others, pass --skip-existing.",
    "To import the others, choose “Skip them” under “Orders already stored”.",
  ],
  [
    "Pass --date-order dmy or --date-order mdy",
    "Choose “Day first” under “Dates” or “Month first” under “Dates”",
  ],
  ["Or pass --map amount='Total $' if so.", "Or write “amount=Total $” under “Columns to read” if so."],
  ["For another encoding, pass --encoding.", "For another encoding, set “Encoding”."],
  ['Column "--tax" is --odd.', 'Column "--tax" is --odd.'],
])("words the importer's %j for the page", (advice, words) => {
  expect(inPageWords(advice)).toBe(words);
});

it("gives advice that several problems share once", () => {
  const problems = [
    'Order "A. B" is stored. Skip it.',
    'Order "C" is stored. Skip it.',
    "It is odd. Mend it.",
    "That is all.",
  ];

  expect(withAdviceOnce(problems)).toEqual([
    'Order "A. B" is stored.',
    'Order "C" is stored.',
    "Skip it.",
    "It is odd. Mend it.",
    "That is all.",
  ]);
});

it("takes options that are pasted as the command writes them", () => {
  const map = `--map amount='Total $' --map sku="No. \\"1\\""\nquantity=`;

  expect(queryOf({ map }, true).getAll("map")).toEqual(["amount=Total $", 'sku=No. "1"', "quantity="]);
});
