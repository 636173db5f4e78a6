import type { Sql } from "postgres";
import { median, seconds } from "./measure.js";
import { BIG_ORDER } from "./sample.js";

const ROUNDS = 31;

/** Milliseconds for one round of the kinds of statement that pages need: seeks in two sorts, and an index-only skip. */
export async function pageMilliseconds(sql: Sql): Promise<number> {
  const [{ id, last }] = await sql<[{ id: string; last: number }]>`
    select order_id as id, last_line_number as last from orders where number = ${BIG_ORDER}`;
  const lines = `from order_lines where order_id = ${id}`;
  const round = [
    `select * ${lines} order by line_number limit 100`,
    `select * ${lines} and line_number > ${Math.floor(last / 2)} order by line_number limit 100`,
    `select * ${lines} order by line_number desc limit 100`,
    `select * ${lines} and (unit_price, line_number) > (15, 0) order by unit_price, line_number limit 100`,
    `select line_number ${lines} order by unit_price, line_number offset 20000 limit 1`,
    `select * from orders order by total desc, order_id desc limit 100`,
  ].join(";");
  const times: number[] = [];
  while (times.length < ROUNDS) times.push(await seconds(() => sql.unsafe(round)));
  return median(times) * 1000;
}
