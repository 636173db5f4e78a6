import { expect, it } from "@jest/globals";
import { integer, pgTable } from "drizzle-orm/pg-core";
import { defineConnection } from "../../src/engine/index.js";
import { aLoggedDatabase } from "./drivers.js";
import { places } from "./reading.js";

const { db } = await aLoggedDatabase(
  "create table jobs as select n as place, n % 2 as rank from generate_series(1, 4) n",
);

const table = pgTable("jobs", { place: integer().primaryKey(), rank: integer() });
const usual = { name: "Job", table, key: ["place"] } as const;
const jobs = defineConnection({
  ...usual,
  sorts: { A: "rank", B: "rank", C: { to: defineConnection(usual), by: ["place"], column: "rank" } },
});

it.each<[string, typeof jobs.$inferArgs.orderBy, string, number[]]>([
  ["a column", [{ field: "A" }], "Ai8X4kowADIAuCM", [4, 1, 3]],
  ["one column twice", [{ field: "A" }, { field: "B", direction: "DESC" }], "AkgYVbcwADAANAAvZw", [2, 3, 1]],
  ["a related row", [{ field: "C" }], "As2jUTwwADIAhTg", [4, 1, 3]],
])(
  "writes and reads the cursor that release 0.2.0 gave in a sort by %s",
  async (_, orderBy, cursor, rest) => {
    expect((await jobs.resolve({ db }, { orderBy }).pageInfo()).startCursor).toBe(cursor);
    expect(await places(jobs.resolve({ db }, { orderBy, after: cursor }))).toEqual(rest);
  },
);
