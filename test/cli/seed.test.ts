import { expect, it } from "@jest/globals";
import { runCli } from "../support/cli.js";
import { aDatabase } from "../support/database.js";

it("seeds with its progress on standard error and its result on standard output", async () => {
  const { url, sql } = await aDatabase({ migrated: false });

  expect(await runCli(["seed", "--lines", "1500"], { DATABASE_URL: url })).toEqual({
    code: 0,
    stdout: "Stored order BIG-1 with 1,500 lines, and 10,000 ordinary orders.\n",
    stderr: expect.stringContaining("Seeding: 1,500 of 1,500 lines of BIG-1\n"),
  });
  expect([
    ...(await sql`
      select count(distinct order_id)::int as orders, (count(*) filter (where number = 'BIG-1'))::int as lines
      from orders join order_lines using (order_id)`),
  ]).toEqual([{ orders: 10_001, lines: 1500 }]);
});
