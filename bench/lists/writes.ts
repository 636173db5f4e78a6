// What marks and tallies add to writes: each write goes in turn to a table that has them, and to a twin that has none.
import { drizzle } from "drizzle-orm/postgres-js";
import postgres, { type Sql } from "postgres";
import { storeDemo } from "../../src/db/demo/seed.js";
import { migrate } from "../../src/db/migrate.js";
import { inTurn, mean, seconds } from "../support/measure.js";
import { compare } from "../support/report.js";
import { withDatabase } from "./store.js";
import { diceFor } from "./subject.js";
import { someTickets, ticketsIn, ticketTable } from "./tickets.js";

const TICKETS = 300_000;
const LOADED = 200_000;
const ORDERS = 10_000;
/** The tables take turns at this many writes, so that each has the machine's slow moments alike. */
const TURN = 100;

type Write = (table: string, turn: number) => readonly [text: string, parameters?: (string | number)[]];

/** `url` names an empty database. The times are means, as a median would leave out the writes that fold. */
export async function timeWrites(url: string, writes: number): Promise<void> {
  await withDatabase(url, async (db) => {
    await migrate(db);
    await db.transaction((tx) => storeDemo(tx, { lines: 1, ordinaryOrders: ORDERS }));
  });
  // Waiting for the disk would hide the triggers' cost.
  const sql = postgres(url, { max: 1, onnotice: () => {}, connection: { synchronous_commit: "off" } });
  try {
    await sql.unsafe(`
      ${["unmarked", "marked", "summed"].map((name) => ticketTable(name, TICKETS)).join("")}
      ${ticketsIn("marked", { sums: false }).setupSql(drizzle.mock())}
      ${ticketsIn("summed").setupSql(drizzle.mock())}
      create table bare_lines (like order_lines including all, foreign key (order_id) references orders, foreign key (product_id) references products);
      insert into bare_lines (order_id, line_number, product_id, quantity, unit_price, description, shipped_at)
      select order_id, line_number, product_id, quantity, unit_price, description, shipped_at from order_lines`);
    await sql`vacuum (analyze)`;
    await sql`checkpoint`;
    await compareTickets(sql, writes);
    await compareLines(sql, writes);
  } finally {
    await sql.end();
  }
}

async function compareTickets(sql: Sql, writes: number): Promise<void> {
  const dice = diceFor(TICKETS);
  const ids = Array.from({ length: writes }, () => dice.upTo(TICKETS));
  const insert = (table: string, ids: string): string => `insert into ${table} ${someTickets(ids)}`;
  const rows = await sql.unsafe(someTickets(`generate_series(${TICKETS + 1}, ${TICKETS + writes})`)).values();
  const cases: [name: string, most: number, times: number, write: Write][] = [
    [
      "An insert",
      1.6,
      writes,
      (table, turn) => [
        `insert into ${table} values ($1, $2, $3, $4, $5, $6, $7, $8)`,
        rows[turn] as string[],
      ],
    ],
    [
      "An update of a marked column",
      1.6,
      writes,
      (table, turn) => [`update ${table} set rank = $2 where id = $1`, [ids[turn] ?? 0, turn % 1000]],
    ],
    [
      "An update of another column",
      1.15,
      writes,
      (table, turn) => [`update ${table} set note = $2 where id = $1`, [ids[turn] ?? 0, `Note ${turn}`]],
    ],
    [
      `${LOADED.toLocaleString("en")} rows in one statement`,
      1.5,
      1,
      (table) => [insert(table, `generate_series(-${LOADED}, -1)`)],
    ],
  ];
  console.log(
    `A table of ${TICKETS.toLocaleString("en")} rows with two lists and five sorts, to the same without marks`,
  );
  for (const [name, most, times, write] of cases) {
    const [unmarked = [], marked = [], summed = []] = await timeInTurn(
      sql,
      ["unmarked", "marked", "summed"],
      times,
      write,
    );
    compare(name, mean(marked), mean(unmarked), "ms", most);
    compare("  with a sum too", mean(summed), mean(unmarked), "ms");
    if (times > 1) compare("  the slowest", Math.max(...marked), Math.max(...unmarked), "ms");
  }
}

async function compareLines(sql: Sql, writes: number): Promise<void> {
  const dice = diceFor(ORDERS);
  const products = await sql<{ id: string; name: string }[]>`select product_id as id, name from products`;
  const lines = Array.from({ length: writes }, () => {
    const { id, name } = dice.pick(products);
    return [dice.upTo(ORDERS), 0, id, dice.upTo(24), `${dice.upTo(30)}.25`, name];
  });
  // Each line follows its order's last.
  const numbers = new Map<unknown, number>();
  for (const line of lines) numbers.set(line[0], (line[1] = (numbers.get(line[0]) ?? 30) + 1));
  const [bare = [], tallied = []] = await timeInTurn(
    sql,
    ["bare_lines", "order_lines"],
    writes,
    (table, turn) => [
      `insert into ${table} (order_id, line_number, product_id, quantity, unit_price, description) values ($1, $2, $3, $4, $5, $6)`,
      lines[turn],
    ],
  );
  compare("Adding an order's line, to a bare insert", mean(tallied), mean(bare), "ms", 3);
}

/** The milliseconds of each write to each table. */
async function timeInTurn(sql: Sql, tables: string[], times: number, write: Write): Promise<number[][]> {
  const timed = tables.map((table) => ({ table, milliseconds: [] as number[] }));
  for (let start = 0; start < times; start += TURN)
    for (const { table, milliseconds } of inTurn(timed, start / TURN))
      for (let turn = start; turn < Math.min(times, start + TURN); turn++) {
        const [text, parameters] = write(table, turn);
        milliseconds.push(1000 * (await seconds(() => sql.unsafe(text, parameters, { prepare: true }))));
      }
  return timed.map(({ milliseconds }) => milliseconds);
}
