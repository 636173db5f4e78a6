import { readFile } from "node:fs/promises";
import { expect, it } from "@jest/globals";
import { runCli } from "../support/cli.js";

it("gives an example, the main settings, and the page that has them all", async () => {
  const { stdout } = await runCli(["--help"]);
  const page = /^All settings and limits: (.+)$/m.exec(stdout)![1]!;
  const documented = (await readFile(page, "utf8")).match(/(?<=^\| `)[A-Z_]+/gm);
  const commands = stdout.match(/(?<=^ {2})[a-z]+(?= .* {2})/gm);

  expect(commands).toEqual(expect.arrayContaining(stdout.match(/(?<=^ {2}pagebound )\w+/gm)!));
  expect(documented).toEqual(expect.arrayContaining(stdout.match(/(?<=^ {2})[A-Z_]{4,}/gm)!));
});
