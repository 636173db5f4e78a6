import { execFile } from "node:child_process";
import { readdir, writeFile } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import { expect, it } from "@jest/globals";
import { aFolder } from "../support/cli.js";

it("exits non-zero, and removes its PostgreSQL, when a test fails", async () => {
  const [rootDir, temporary] = [await aFolder(), await aFolder()];
  await writeFile(
    path.join(rootDir, "failing.test.js"),
    `it("fails", () => expect(new URL(process.env.TEST_DATABASE_URL).protocol).toBe("none"));`,
  );
  const config = {
    rootDir,
    cacheDirectory: path.join(rootDir, "cache"),
    transform: {},
    globalSetup: path.resolve("test/support/start-postgres.js"),
    globalTeardown: path.resolve("test/support/stop-postgres.js"),
  };
  const run = promisify(execFile)(
    process.execPath,
    ["node_modules/jest/bin/jest.js", "--config", JSON.stringify(config)],
    {
      env: { PATH: process.env.PATH, TMPDIR: temporary },
    },
  );

  await expect(run).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Received: "postgres:"'),
  });
  expect((await readdir(temporary)).filter((name) => name.startsWith("pagebound"))).toEqual([]);
});
