// What marks add to single inserts into a user's table that has many large parents.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { integer, pgTable, text, timestamp } from "drizzle-orm/pg-core";
import { drizzle } from "drizzle-orm/postgres-js";
import postgres from "postgres";
import { defineConnection } from "../../src/engine/index.js";
import { diceFor } from "../lists/subject.js";
import { inTurn, mean, seconds } from "../support/measure.js";
import { compare } from "../support/report.js";
import { RELEASE } from "./release.js";

const PARENTS = 300;
const ROWS = PARENTS * 2100;
const INSERTS = 10_000;

/** `checkout` is the release's, built. */
export async function compareOwnTable(url: string, checkout: string): Promise<void> {
  const entry = pathToFileURL(path.join(checkout, "dist/connection/api/public.js")).href;
  const released = (await import(entry)) as { defineConnection: typeof defineConnection };
  // Waiting for the disk would hide the triggers' cost.
  const sql = postgres(url, { max: 1, onnotice: () => {}, connection: { synchronous_commit: "off" } });
  try {
    const sides = Object.entries({
      unmarked: undefined,
      present: defineConnection,
      released: released.defineConnection,
    });
    for (const [name, define] of sides)
      await sql.unsafe(tableSql(name) + (define ? marksSql(name, define) : ""));
    await sql`vacuum (analyze)`;
    await sql`checkpoint`;

    const dice = diceFor(ROWS);
    let id = ROWS;
    /** The milliseconds of each insert into each table. The tables take turns. */
    async function insert(parents: number): Promise<number[][]> {
      const timed = sides.map(([name]) => ({ name, times: [] as number[] }));
      for (let turn = 0; turn < INSERTS; turn++) {
        const row = [++id, dice.upTo(parents), `Ticket ${dice.upTo(1e9)}`];
        for (const { name, times } of inTurn(timed, turn))
          times.push(
            1000 *
              (await seconds(() =>
                sql.unsafe(`insert into ${name} values ($1, $2, $3, now())`, row, { prepare: true }),
              )),
          );
      }
      return timed.map(({ times }) => times);
    }

    const [unmarked = [], present = [], before = []] = await insert(PARENTS);
    console.log(
      `A user's table: ${PARENTS} parents, two sorts, ${INSERTS.toLocaleString("en")} single inserts`,
    );
    compare("the mean, to an unmarked table's", mean(present), mean(unmarked), "ms", 2);
    compare(`the same with the marks of ${RELEASE}`, mean(before), mean(unmarked), "ms");
    compare(
      `the slowest, to that with the marks of ${RELEASE}`,
      Math.max(...present),
      Math.max(...before),
      "ms",
      0.1,
    );
    // Spread over all the parents, those inserts were too few to fold any.
    const [unmarkedOfFew = [], folding = []] = await insert(5);
    compare("the mean in five parents, which fold", mean(folding), mean(unmarkedOfFew), "ms");
    compare("the slowest of those", Math.max(...folding), Math.max(...unmarkedOfFew), "ms");
  } finally {
    await sql.end();
  }
}

function tableSql(name: string): string {
  return `
    create table ${name} as
    select n as id, 1 + n % ${PARENTS} as org, 'Ticket ' || abs(hashint4(n)) as title,
           timestamptz '2024-01-01Z' + nullif(n % 9973, 0) * interval '1 hour' as due
    from generate_series(1, ${ROWS}) n;
    alter table ${name} add primary key (id);
    ${["org, id", "org, title, id", "org, due, id"].map((columns) => `create index on ${name} (${columns});`).join("")}`;
}

function marksSql(name: string, define: typeof defineConnection): string {
  const table = pgTable(name, {
    id: integer().primaryKey(),
    org: integer().notNull(),
    title: text().notNull(),
    due: timestamp({ withTimezone: true }),
  });
  const sorts = { TITLE: "title", DUE: "due" } as const;
  return define({ name, table, key: ["id"], parent: ["org"], sorts, marks: { of: "parent" } }).setupSql(
    drizzle.mock(),
  );
}
