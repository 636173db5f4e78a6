import { describe, expect, it } from "@jest/globals";
import postgres from "postgres";
import { aDatabase, atEnd } from "../support/database.js";

interface Step {
  "Actual Rows": number;
  "Actual Loops": number;
  "Rows Removed by Filter"?: number;
  "Rows Removed by Join Filter"?: number;
  "Shared Hit Blocks": number;
  "Shared Read Blocks": number;
  Plans?: Step[];
}

/** The marks have tests of their own, and PostgreSQL plans the checks of foreign keys as it sees fit. */
const NOT_OURS = /pagebound_|auto_explain|from pg_|OPERATOR\(pg_catalog/;

const TAKE_TURNS_TO_FOLD = `select pg_advisory_xact_lock(hashtext('pagebound marks'), oid::integer)
  from pg_class where relname ~ '^pagebound_.*_state$'`;

const rowsIn = (step: Step): number =>
  step["Actual Loops"] *
    (step["Actual Rows"] +
      (step["Rows Removed by Filter"] ?? 0) +
      (step["Rows Removed by Join Filter"] ?? 0)) +
  (step.Plans ?? []).reduce((sum, inner) => sum + rowsIn(inner), 0);

/** One session, so that its triggers keep their plans, on a store whose statistics only the test changes. */
async function aSession() {
  const { url, sql: admin } = await aDatabase();
  for (const [name] of await admin`select tablename from pg_tables where schemaname = 'public'`.values())
    await admin`alter table ${admin(name)} set (autovacuum_enabled = off)`;
  let reports: string[] = [];
  const sql = postgres(url, { max: 1, onnotice: ({ message }) => reports.push(message!) });
  atEnd(sql.end);
  await sql.unsafe(`
    load 'auto_explain'; set auto_explain.log_analyze = on; set auto_explain.log_buffers = on;
    set auto_explain.log_timing = off; set auto_explain.log_nested_statements = on;
    set auto_explain.log_format = json; set auto_explain.log_level = notice;
    insert into products (sku, name) values ('MUG', 'Mug')`);

  /** The most rows and buffers that a statement of our functions handles. */
  async function worstIn(statement: string) {
    reports = [];
    // Any write may be picked to fold the marks, and the statement around it would count those buffers too.
    await admin.begin(async (other) => {
      await other.unsafe(TAKE_TURNS_TO_FOLD);
      await sql.unsafe(
        `set auto_explain.log_min_duration = 0; ${statement}; reset auto_explain.log_min_duration`,
      );
    });
    const plans = reports
      .map((report) => JSON.parse(report.slice(report.indexOf("{"))) as { "Query Text": string; Plan: Step })
      .filter(({ "Query Text": text }) => !NOT_OURS.test(text))
      .map(({ Plan }) => Plan);
    expect(plans).not.toEqual([]);
    return {
      rows: plans.reduce((most, plan) => Math.max(most, rowsIn(plan)), 0),
      buffers: plans.reduce(
        (most, plan) => Math.max(most, plan["Shared Hit Blocks"] + plan["Shared Read Blocks"]),
        0,
      ),
    };
  }
  return { admin, run: (statement: string) => sql.unsafe(statement), sql, worstIn };
}
type Session = Awaited<ReturnType<typeof aSession>>;

const ordersFrom = (from: number, to: number) =>
  `insert into orders (order_id, number) select n, n from generate_series(${from}, ${to}) n`;

/** Each fires our triggers for every order from `from` to `to`. */
const writesTo = (from: number, to: number) => [
  `insert into order_lines (order_id, line_number, product_id, quantity, unit_price, description)
   select n, line, 1, 1, 1, 'Wording ' || n from generate_series(${from}, ${to}) n, unnest('{1,2000}'::int[]) line`,
  `insert into order_line_details select n, 1, 1, 'Colour', 'Red' from generate_series(${from}, ${to}) n`,
  `update order_lines set quantity = 2, description = 'Other ' || order_id where order_id between ${from} and ${to}`,
  `delete from order_lines where line_number = 2000 and order_id between ${from} and ${to}`,
];

const catchUp = "do $$ begin while (number_order_changes()).more loop end loop; end $$";

async function warmUp({ run }: Session, from: number) {
  // PostgreSQL may keep a statement's sixth plan.
  for (let n = from; n < from + 6; n++) await run([ordersFrom(n, n), ...writesTo(n, n), catchUp].join(";"));
}

const STATISTICS: Record<string, (session: Session) => Promise<unknown>> = {
  absent: async () => {},
  async "of a few rows"(session) {
    await warmUp(session, -20);
    await session.run("vacuum analyze");
    await warmUp(session, -10);
  },
  // As when autovacuum passes during a first import.
  async "of many pages and no rows"({ admin, run }) {
    await run(`begin; ${[ordersFrom(-1000, -1), ...writesTo(-1000, -1)].join(";")}`);
    await admin`analyze`;
    await run("commit");
  },
  async "of one large order"({ run }) {
    await run(`${ordersFrom(-1, -1)};
      insert into order_lines (order_id, line_number, product_id, quantity, unit_price, description)
      select -1, n * 1024, 1, 1, 1, n from generate_series(1, 2000) n; ${catchUp}; analyze`);
  },
};

describe.each(Object.entries(STATISTICS))("with statistics %s", (_name, arrange) => {
  it("triggers work in proportion to the rows written, and not to those stored", async () => {
    const session = await aSession();
    await arrange(session);
    await session.run(ordersFrom(1, 5000));

    for (const count of [1000, 1]) {
      const from = count === 1 ? 5000 : 1;
      for (const write of writesTo(from, from + count - 1)) {
        const { rows, buffers } = await session.worstIn(write);

        expect({
          write,
          rows: rows <= 30 * count || rows,
          buffers: buffers <= 150 * count || buffers,
        }).toEqual({
          write,
          rows: true,
          buffers: true,
        });
      }
    }
  });

  it("the feed numbers the last of 100,000 changes with the work of the first", async () => {
    const session = await aSession();
    await arrange(session);
    await session.run(`${catchUp}; insert into order_change_notes (order_id) values (0)`);
    if (arrange !== STATISTICS.absent) await session.run("vacuum analyze order_change_notes");
    await session.run("insert into order_change_notes (order_id) select generate_series(1, 100000)");

    // While this snapshot is open, a numbered note is not even marked as dead in the index.
    const { rows, buffers } = await session.admin.begin("isolation level repeatable read", async (old) => {
      await old`select`;
      return session.worstIn(catchUp);
    });

    expect(await session.sql`select count(*)::int from order_changes where order_id > 0`).toEqual([
      { count: 100_000 },
    ]);
    expect(rows).toBeLessThan(10 * 5000);
    expect(buffers).toBeLessThan(15 * 5000);
  });
});
