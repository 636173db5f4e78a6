import { expect, it } from "@jest/globals";
import { runCli } from "../support/cli.js";
import { aDatabase } from "../support/database.js";

it("says what distribute lacks on a PostgreSQL with no Citus", async () => {
  expect(await runCli(["distribute"], { DATABASE_URL: (await aDatabase()).url })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^Cannot distribute the database: (Citus is not|this database lacks)/),
  });
});
