import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { anOrder, aProduct, range } from "../support/builders.js";
import { eventually } from "../support/cli.js";
import { relayRecipes } from "./recipes.js";
import { render } from "./relay-dom.js";

const { createEnvironment, OrderPage } = await relayRecipes();
const api = await anApi();
await aProduct(api, { sku: "MUG-1" });

const sevenLines = async () =>
  (await anOrder(api, { lines: range(1, 7).map((quantity) => ({ quantity })) })).number;

/** The recipe's component, rendered. */
function aPage(variables: object, environment = createEnvironment(api.url)) {
  const page = render(OrderPage, variables, environment);

  const buttons = (name: string) =>
    [...page.querySelectorAll("button")].filter((one) => one.textContent === name);
  const shown = () =>
    page.innerHTML
      .replace(/<[^>]+>|Delete|Add a mug/g, " ")
      .replace(/ +/g, " ")
      .trim();
  return {
    /** Presses the button, and gives the page's text once that has changed. */
    async press(name: string, index = 0) {
      const before = await eventually(shown);
      buttons(name)[index]!.click();
      return eventually(() => shown() !== before && shown());
    },
  };
}

it("pages forward to the end", async () => {
  const { press } = aPage({ number: await sevenLines(), first: 3 });

  expect(await press("More")).toBe("Total 28 7 lines for 28: 1 2 3 4 5 6 More");
  expect(await press("More")).toBe("Total 28 7 lines for 28: 1 2 3 4 5 6 7");
});

it("pages backward to the start", async () => {
  const { press } = aPage({ number: await sevenLines(), last: 3 });

  expect(await press("Earlier")).toBe("Total 28 7 lines for 28: Earlier 2 3 4 5 6 7");
  expect(await press("Earlier")).toBe("Total 28 7 lines for 28: 1 2 3 4 5 6 7");
});

it("keeps a separate list for each filter", async () => {
  const number = await sevenLines();
  const environment = createEnvironment(api.url);
  const few = aPage({ number, first: 2, filter: { quantity: { lte: 3 } } }, environment);
  const many = aPage({ number, first: 2, filter: { quantity: { gt: 3 } } }, environment);

  expect(await Promise.all([few.press("More"), many.press("More")])).toEqual([
    "Total 28 3 lines for 6: 1 2 3",
    "Total 28 4 lines for 22: 4 5 6 7",
  ]);
});

it("appends a new line to a list that shows its end, and takes the new count and sums", async () => {
  const { press } = aPage({ number: await sevenLines(), last: 2 });

  expect(await press("Add a mug")).toBe("Total 40.5 8 lines for 40.5: Earlier 6 7 8");
});

it("keeps the lines in order when one is added to a partly loaded list", async () => {
  const { press } = aPage({ number: await sevenLines(), first: 5 });

  expect(await press("Add a mug")).toBe("Total 40.5 8 lines for 40.5: 1 2 3 4 5 More");
  expect(await press("More")).toBe("Total 40.5 8 lines for 40.5: 1 2 3 4 5 6 7 8");
});

it("drops a deleted line, takes the new count and sums, and pages on from that line's cursor", async () => {
  const { press } = aPage({ number: await sevenLines(), first: 3 });

  expect(await press("Delete", 2)).toBe("Total 25 6 lines for 25: 1 2 More");
  expect(await press("More")).toBe("Total 25 6 lines for 25: 1 2 4 5 6 More");
});

it("keeps the count and the sum of a filtered list true", async () => {
  const { press } = aPage({ number: await sevenLines(), first: 5, filter: { quantity: { gt: 4 } } });

  expect(await press("Delete")).toBe("Total 23 2 lines for 13: 6 7");
});
