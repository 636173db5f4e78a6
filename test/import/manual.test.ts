import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { expect, it } from "@jest/globals";
import { FIELDS } from "../../src/import/columns/fields.js";
import { aFolder, startCli } from "../support/cli.js";
import { codeBlocksOf } from "../support/docs.js";
import { aShop } from "./shop.js";

const PAGE = "docs/import.md";

it("runs the examples of the manual, and prints what it shows", async () => {
  const [shop, cwd, blocks] = [await aShop(), await aFolder(), await codeBlocksOf(PAGE)];
  const codeIn = (language: string) =>
    blocks.filter((block) => block.language === language).map(({ code }) => code);
  const printed: string[] = [];
  const scripts = codeIn("sh").filter((code) => !code.startsWith("curl"));
  for (const [at, script] of scripts.entries()) {
    for (const args of script.match(/(?<=npx pagebound )import.*/g)!.map((line) => line.split(" "))) {
      await writeFile(path.join(cwd, args[1]!), codeIn("csv")[at]!);
      const run = await startCli(args, shop.settings, { bin: path.resolve("bin/pagebound.js"), cwd }).ended;
      expect(run).toMatchObject({ code: 0, stderr: "" });
      printed.push(run.stdout.replace(/^Store: .*\n/, ""));
    }
  }

  expect(printed).toEqual([
    expect.stringContaining("would import"),
    ...codeIn("text"),
    expect.stringContaining("imported 1 line"),
    expect.stringMatching(/--token \w+-\w+ in place of --dry-run/),
    expect.stringMatching(/Unchanged: +1 order/),
  ]);
  expect(await shop.orders("number, trim_scale(grand_total)")).toEqual([
    ["1001", "32"],
    ["1002", "30"],
    ["T-1", "45"],
  ]);
});

it("describes every field that --map takes", async () => {
  const text = await readFile(PAGE, "utf8");

  expect(FIELDS.filter((field) => !text.includes(`\`${field}\``))).toEqual([]);
});
