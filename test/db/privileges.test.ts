import { describe, expect, it } from "@jest/globals";
import { refuseIfExposed } from "../../src/db/exposure.js";
import { migrate } from "../../src/db/migrate.js";
import { loadReleasedDump, RELEASE_0_2 } from "../release/recorded.js";
import { anApi } from "../support/api.js";
import { aDatabase, type TestDatabase } from "../support/database.js";
import { aRoleName, urlFor } from "./roles.js";

const [stranger, reader, writer, lateWriter] = [aRoleName(), aRoleName(), aRoleName(), aRoleName()];
const WRITE = "select, insert, update, delete";

const runAs = ({ sql }: TestDatabase, role: string, statement: string) =>
  sql.begin((tx) => tx.unsafe(`set local role ${role}`).then(() => tx.unsafe(statement)));

describe("a store that release 0.2.0 made", () => {
  const upgraded = (async () => {
    const database = await aDatabase({ migrated: false });
    await loadReleasedDump(database.url, RELEASE_0_2);
    await database.sql.unsafe(`
      ${[stranger, reader, writer, lateWriter].map((role) => `create role ${role} login password 'PASSWORD';`).join("")}
      grant select on all tables in schema public to ${reader};
      grant ${WRITE} on all tables in schema public to ${writer}`);
    await migrate(database.db);
    await database.sql.unsafe(`grant ${WRITE} on all tables in schema public to ${lateWriter}`);
    return database;
  })();

  it("lets no stranger run anything as the owner, but for the functions that tell whether kept counts hold", async () => {
    const database = await upgraded;

    expect(
      await database.sql`
        select proname from pg_proc where prosecdef and has_function_privilege(${stranger}, oid, 'execute')
        and not (proname ~ '_v3_(status|unread)$|^tallies_are_exact$' and provolatile = 's')`,
    ).toEqual([]);
    for (const call of ["next_order_id()", "number_order_changes()", "read_order_changes(null, 0, 0, 1)"])
      await expect(runAs(database, stranger, `select ${call}`)).rejects.toThrow("permission denied");
  });

  it("still lets a role that can only select follow the feed", async () => {
    const database = await upgraded;
    await database.sql`insert into orders (order_id, number) values (-1, 'FOR-THE-READER')`;

    expect(
      await runAs(
        database,
        reader,
        "select order_id from read_order_changes(null, 0, 0, 9000) where order_id = -1",
      ),
    ).toHaveLength(1);
  });

  it.each([
    ["before", writer],
    ["after", lateWriter],
  ])("serves a role that was granted its tables %s the upgrade", async (_, role) => {
    const database = await upgraded;
    const api = await anApi({}, { ...database, url: urlFor(role, database) });
    const { order } = (await api.query("mutation { createOrder(input: {}) { order { id number } } }"))
      .createOrder;

    expect(order.number).toBe(`ORD-${atob(order.id).replace("Order:", "")}`);
    expect(await api.errors("{ orderChanges { nodes { orderId } } }")).toEqual([]);
    expect(await database.sql`select from order_change_notes`).toEqual([]);
  });
});

describe("where default privileges give new tables to", () => {
  const other = aRoleName();

  async function aStoreOpenTo(role: string) {
    const database = await aDatabase({ migrated: false });
    await database.sql.unsafe(`
      do $$ begin create role ${role}; exception when duplicate_object then end $$;
      ${["tables", "sequences", "functions"].map((kind) => `alter default privileges in schema public grant all on ${kind} to ${role};`).join("")}`);
    await migrate(database.db);
    return database;
  }

  it("the anonymous role, the store is closed to it, and not served if it is opened again", async () => {
    const database = await aStoreOpenTo("anon");
    for (const statement of ["table customers", "delete from idempotency_keys", "select next_order_id()"])
      await expect(runAs(database, "anon", statement)).rejects.toThrow("permission denied");
    await refuseIfExposed(database.sql);

    await database.sql`grant select on orders to anon, public`;
    await expect(refuseIfExposed(database.sql)).rejects.toThrow(/are open to anon, .*public, with no token/);
  });

  it("any other role, the store is not served until its schema is named", async () => {
    const { sql } = await aStoreOpenTo(other);

    await expect(refuseIfExposed(sql)).rejects.toThrow(
      new RegExp(`open to ${other}, .* PAGEBOUND_SCHEMA=public`, "s"),
    );
  });
});
