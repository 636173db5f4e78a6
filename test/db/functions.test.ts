import { expect, it } from "@jest/globals";
import { currentFunctions } from "../../src/db/functions/index.js";
import { whileMigrating } from "../../src/db/migrate.js";
import { aDatabase } from "../support/database.js";

it("migrates to the functions in src/db/functions, and no others", async () => {
  const { db } = await aDatabase();
  const current = currentFunctions("plain");

  await whileMigrating(db, undefined, async (tx) => {
    // Those of the marks are generated, and those of pg_trgm are in C.
    const definitions = async () =>
      Object.fromEntries(
        await tx`
          select proname, string_agg(pg_get_functiondef(oid), '') from pg_proc
          where pronamespace = 'public'::regnamespace and proname !~ '^pagebound_' and probin is null
          group by 1`.values(),
      );
    const migrated = await definitions();
    for (const statement of current.values()) await tx.unsafe(statement);

    expect(Object.keys(migrated).sort()).toEqual([...current.keys()].sort());
    expect(migrated).toEqual(await definitions());
  });
});
