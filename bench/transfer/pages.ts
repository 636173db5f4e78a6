import type { Sql } from "postgres";
import { median, seconds } from "../support/measure.js";
import { BIG_ORDER } from "./sample.js";

const ROUNDS = 301;

export interface PageCost {
  /** On the very first round. */
  readonly buffers: number;
  readonly milliseconds: number;
}

type Explained = { "QUERY PLAN": [{ Plan: Record<"Shared Hit Blocks" | "Shared Read Blocks", number> }] };

/** For one round of the kinds of statement that pages need: seeks in two sorts, and an index-only skip. */
export async function pageCost(sql: Sql): Promise<PageCost> {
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
  ];
  let buffers = 0;
  for (const statement of round) {
    const [row] = await sql.unsafe<[Explained]>(`explain (analyze, buffers, format json) ${statement}`);
    const [{ Plan: plan }] = row["QUERY PLAN"];
    buffers += plan["Shared Hit Blocks"] + plan["Shared Read Blocks"];
  }
  const times: number[] = [];
  while (times.length < ROUNDS) times.push(await seconds(() => sql.unsafe(round.join(";"))));
  return { buffers, milliseconds: median(times) * 1000 };
}
