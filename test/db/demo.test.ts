import { describe, expect, it } from "@jest/globals";
import { isEmpty, seed } from "../../src/db/demo/seed.js";
import { aProduct } from "../support/builders.js";
import { aDatabase } from "../support/database.js";
import { digestsOf } from "./digests.js";

const SIZE = { lines: 2500, ordinaryOrders: 2500 };

const demo = await aDatabase();
await seed(demo.db, SIZE);
const column = async (statement: string) => (await demo.sql.unsafe(statement).values()).flat();

describe("the demo data", () => {
  it("is the same every time, keys included, but for when each order last changed", async () => {
    const again = await aDatabase();
    await seed(again.db, SIZE);

    for (const { sql } of [demo, again]) {
      await sql.unsafe(
        "set local session_replication_role = replica; update orders set updated_at = 'epoch'",
      );
    }

    expect(await digestsOf(again)).toEqual(await digestsOf(demo));
  });

  it("has as many orders, and lines in BIG-1, as asked", async () => {
    expect(await column("select count(*)::int from orders")).toEqual([2501]);
    expect(
      await column(`
        select count(*)::int, min(line_number), max(line_number), sum(amount) = min(total)
        from order_lines join orders using (order_id) where number = 'BIG-1'`),
    ).toEqual([2500, 1, 2500, true]);
  });

  it.each([
    ["customers", "email"],
    ["customers", "country"],
    ["customers", "archived_at"],
    ["products", "category"],
    ["orders", "customer_id"],
    ["order_lines", "shipped_at"],
    ["order_lines", "description"],
    ["order_lines", "own_amount"],
  ])("has both nulls and values in %s.%s", async (table, name) => {
    expect(await column(`select distinct ${name} is null from ${table} order by 1`)).toEqual([false, true]);
  });

  it.each([
    ["customers", "name"],
    ["customers", "created_at"],
    ["orders", "placed_at"],
    ["order_lines", "order_id, quantity"],
    ["order_lines", "order_id, unit_price"],
  ])("has ties in %s (%s)", async (table, names) => {
    expect(await column(`select 1 from ${table} group by ${names} having count(*) > 1 limit 1`)).toEqual([1]);
  });

  it.each([
    ["status", "customers", ["REGISTERED", "ACTIVE"]],
    ["status", "orders", ["OPEN", "PAID", "SHIPPED", "CANCELLED"]],
    ["unnest(tags)", "products", ["clearance", "fragile", "gift", "recycled"]],
    ["name", "order_line_details", ["Batch", "Gift wrap", "Warehouse"]],
  ])("has every %s in %s", async (value, table, expected) => {
    expect(await column(`select distinct ${value} from ${table} order by 1`)).toEqual(expected);
  });
});

describe("seeding", () => {
  it("is refused a second time", async () => {
    await expect(seed(demo.db, SIZE)).rejects.toThrow("Order BIG-1 is already stored. To seed afresh");
  });

  it("stores nothing when one of its names is taken", async () => {
    const database = await aDatabase();
    expect(await isEmpty(database.db)).toBe(true);
    await aProduct(database, { sku: "SKU-10500" });
    const before = await digestsOf(database);

    await expect(seed(database.db, SIZE)).rejects.toThrow("A SKU, handle or order number of the demo data");
    expect(await digestsOf(database)).toEqual(before);
    expect(await isEmpty(database.db)).toBe(false);
  });
});
