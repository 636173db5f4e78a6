import { execFile } from "node:child_process";
import { readdir, readFile } from "node:fs/promises";
import { promisify } from "node:util";
import { expect, it } from "@jest/globals";

const SCRIPT = "scripts/marks-migration.ts";

it(`has the marks that the connections ask for; if not, put the output of ${SCRIPT} in a new migration`, async () => {
  const names = (await readdir("drizzle")).filter((name) => name.endsWith(".sql")).sort();
  const files = await Promise.all(names.map((name) => readFile(`drizzle/${name}`, "utf8")));
  const { stdout } = await promisify(execFile)(process.execPath, ["--import", "tsx", SCRIPT], { env: {} });

  expect(files.findLast((text) => text.includes(SCRIPT))).toBe(stdout);
});
