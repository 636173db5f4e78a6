import { describe, expect, it } from "@jest/globals";
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { runCli } from "../support/cli.js";
import { aDatabase } from "../support/database.js";

it("seeds with its progress on standard error and its result on standard output", async () => {
  const { url, sql } = await aDatabase({ migrated: false });

  expect(await runCli(["seed", "--lines", "1500"], { DATABASE_URL: url })).toEqual({
    code: 0,
    stdout: expect.stringMatching(
      /^Store: .*\nStored order BIG-1 with 1,500 lines, and 10,000 ordinary orders.\n$/,
    ),
    stderr: expect.stringContaining("Seeding: 1,500 of 1,500 lines of BIG-1\n"),
  });
  expect([
    ...(await sql`
      select count(distinct order_id)::int as orders, (count(*) filter (where number = 'BIG-1'))::int as lines
      from orders join order_lines using (order_id)`),
  ]).toEqual([{ orders: 10_001, lines: 1500 }]);
});

describe("on a store that holds one's own orders", () => {
  const NEWS = "The store holds data of your own, and 10,001 demo orders will join it.";
  async function anOwnStore() {
    const { url, sql } = await aDatabase();
    await sql`insert into orders (order_id, number) values (99999, 'MINE')`;
    return { settings: { DATABASE_URL: url }, orders: async () => (await sql`select from orders`).length };
  }

  it("refuses with no terminal, unless it is forced", async () => {
    const { settings, orders } = await anOwnStore();

    expect(await runCli(["seed", "--lines", "0"], settings)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("--force"),
    });
    expect(await orders()).toBe(1);
    await runCli(["seed", "--lines", "0", "--force"], settings);
    expect(await orders()).toBe(10_002);
  });

  // This `script` is util-linux's, which gives a command a terminal.
  (process.platform === "linux" ? it : it.skip)(
    "asks first on a terminal, where the usual answer is no",
    async () => {
      const { settings, orders } = await anOwnStore();
      const command = `"${process.execPath}" bin/pagebound.js seed --lines 0`;
      async function answering(input: string) {
        const run = promisify(execFile)("script", ["-qc", command, "/dev/null"], {
          env: { PATH: process.env.PATH, ...settings },
        });
        run.child.stdin!.write(input);
        return (await run).stdout;
      }

      expect(await answering("\n")).toContain(
        `${NEWS} Go on? [y/N] The store holds data of your own, so nothing was stored.`,
      );
      expect(await orders()).toBe(1);
      expect(await answering("y\n")).toContain("Stored order BIG-1");
    },
  );
});
