import { describe, expect, it } from "@jest/globals";
import type { TransactionSql } from "postgres";
import { anApi } from "../support/api.js";
import { anOrder } from "../support/builders.js";
import { aReader, storedOrders } from "./reader.js";

const api = await anApi();
const { sql } = api;

describe.each(["read committed", "repeatable read", "serializable"])("TRUNCATE at %s", (level) => {
  /** Another session stores an order after the transaction has begun, and a reader meets it. */
  async function afterAnothersOrder(truncate: (tx: TransactionSql) => Promise<unknown>) {
    const reader = aReader(api);
    await sql.begin(`isolation level ${level}`, async (tx) => {
      await tx`select from orders`;
      await anOrder(api, { lines: [{ line_number: 2000 }] });
      await reader.catchUp();
      await truncate(tx);
    });
    await reader.catchUp();
    return reader.saved.copy;
  }

  const kept = () =>
    sql`select order_id from order_line_buckets union all select order_id from order_line_sums`;

  it("takes another's order out of the feed, the counts and the sums", async () => {
    const copy = await afterAnothersOrder((tx) =>
      tx.unsafe("truncate orders cascade; insert into orders (number) values ('RELOADED')"),
    );

    expect([...copy.values()]).toMatchObject([{ number: "RELOADED" }]);
    expect(await kept()).toEqual([]);
  });

  it("works on all the store's tables at once", async () => {
    const tables = await sql`select tablename from pg_tables where tablename ~ '^order'`.values();

    expect(await afterAnothersOrder((tx) => tx.unsafe(`truncate ${tables.join()}`))).toEqual(new Map());
  });

  it("never leaves a total without its lines, and works when it is run again", async () => {
    const truncate = (tx: TransactionSql) => tx`truncate order_lines cascade`;
    const outcome = await afterAnothersOrder(truncate).then(
      () => "committed",
      ({ code }) => code,
    );
    expect(outcome).toBe(level === "read committed" ? "committed" : "40001");

    const reader = aReader(api);
    await reader.catchUp();
    await sql.begin(`isolation level ${level}`, truncate);
    await reader.catchUp();

    expect([await sql`select from orders where total <> 0`, await kept()]).toEqual([[], []]);
    expect(reader.saved.copy).toEqual(await storedOrders(api));
  });
});
