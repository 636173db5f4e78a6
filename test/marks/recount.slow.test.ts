import { expect, it } from "@jest/globals";
import { aDatabase } from "../support/database.js";
import { withRowsRead } from "./rows-read.js";

const SPANS = "pagebound_order_v3_spans";

it("reads each span a few times in a recount, though the statistics say that there are none", async () => {
  const { db, sql } = await aDatabase();
  await sql`insert into orders (number, currency) select n, 'EUR' from generate_series(1, 40000) n`;
  // As when autovacuum has passed over nothing but dead rows.
  await sql`update pg_class set relpages = 10, reltuples = 0 where relname = ${SPANS}`;

  const { read } = await withRowsRead(db, SPANS, async (tx) =>
    tx.execute("select pagebound_recount_marks()"),
  );

  const { length } = await sql`select from ${sql(SPANS)}`;
  expect(length).toBeGreaterThan(500);
  expect(read / length).toBeLessThan(40);
});
