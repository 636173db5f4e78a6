import { expect, it } from "@jest/globals";
import * as pg from "drizzle-orm/pg-core";
import { defineConnection } from "../../src/engine/index.js";
import { onEachDriver } from "../library/drivers.js";

const table = pg.pgTable("Readings", {
  id: pg.uuid().primaryKey(),
  place: pg.integer().notNull(),
  takenAt: pg.timestamp(),
  level: pg.real().notNull(),
  code: pg.varchar({ length: 4 }).notNull(),
});
const readings = defineConnection({
  name: "Reading",
  table,
  key: ["id"],
  sorts: { taken_at: "takenAt", level: "level", code: "code" },
  marks: true,
});

onEachDriver((target) => {
  it("counts and jumps by marks", async () => {
    await target.run(
      `create table "Readings" as select md5(n::text)::uuid as id, n as place, (n % 97 / 7.0)::real as level, to_hex(n % 999)::varchar(4) as code,
       timestamp '2026-01-02' + nullif(n % 5, 0) * interval '1 microsecond' as taken_at from generate_series(1, 3000) n`,
      ...["id", "taken_at, id", "level, id", "code, id"].map(
        (columns) => `create index on "Readings" (${columns})`,
      ),
      readings.setupSql(target.db),
      'delete from "Readings" where place % 100 = 0',
    );

    for (const field of ["taken_at", "level", "code"] as const) {
      const list = readings.resolve(
        { db: target.db },
        { first: 10, page: 130, orderBy: [{ field, nulls: "LAST" }] },
      );
      const found = [await list.totalCount(), ...(await list.nodes()).map(({ place }) => place)];

      expect(target.logged.at(-1)).toContain("pagebound_reading_v3");
      expect(found).toEqual([
        2970,
        ...(await target.column(`select place from "Readings" order by ${field}, id offset 1290 limit 10`)),
      ]);
    }

    await readings.repairMarks(target.db);

    expect((await readings.checkMarks(target.db)).map(({ state }) => state)).toEqual(Array(4).fill("active"));
  });
});
