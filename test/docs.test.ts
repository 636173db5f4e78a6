import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { expect, it } from "@jest/globals";
import { ANSWERS } from "./docs-answers.js";
import { aSubscriber } from "./live/subscriber.js";
import { anApi } from "./support/api.js";
import { aDatabase } from "./support/database.js";
import { graphqlExamplesOf, manualPages } from "./support/docs.js";

const api = await anApi({}, await aDatabase({ demo: { lines: 3000, ordinaryOrders: 300 } }));
const pages = await manualPages();
const examples = (await Promise.all(pages.map(graphqlExamplesOf))).flat();
const answersTo = (code: string) =>
  Object.keys(ANSWERS).filter((part) => code.replace(/\s+/g, " ").includes(part));

it.each(examples)(
  "gets the right answer from the demo data with block $block of $page",
  async ({ code, variables }) => {
    const isLive = code.startsWith("subscription");
    const data = await (isLive ? aSubscriber(api)(code, variables).next() : api.query(code, variables));

    expect(Object.values(data)).not.toContain(null);
    expect(JSON.stringify(data)).not.toMatch(/^\{("\w+":\{)+"(nodes|edges)":\[\]/);
    for (const part of answersTo(code)) expect(data).toMatchObject(await ANSWERS[part]!(api.sql));
  },
);

it("has an example for each answer in docs-answers.ts", () => {
  const used = examples.flatMap(({ code }) => answersTo(code));

  expect(Object.keys(ANSWERS).filter((part) => !used.includes(part))).toEqual([]);
});

async function exists(page: string, link: string) {
  const [file, anchor] = link.split("#");
  const target = file ? path.join(path.dirname(page), file) : page;
  if (!anchor || !existsSync(target)) return existsSync(target);
  const headings = (await readFile(target, "utf8")).match(/(?<=^#+ ).*/gm) ?? [];
  return headings.some(
    (text) =>
      text
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-") === anchor,
  );
}

it.each(pages)("has no broken link in %s", async (page) => {
  const links = (await readFile(page, "utf8")).match(/(?<=\]\()(?!https?:)[^)\s]+(?=\))/g) ?? [];
  const found = await Promise.all(links.map((link) => exists(page, link)));

  expect(links.filter((_, index) => !found[index])).toEqual([]);
});
