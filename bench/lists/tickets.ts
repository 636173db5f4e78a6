// A table of a user's own, with two lists and five sorts, read through the engine with no server between.
import { desc, eq, sql } from "drizzle-orm";
import { integer, numeric, pgTable, text, timestamp } from "drizzle-orm/pg-core";
import { drizzle } from "drizzle-orm/postgres-js";
import { defineConnection, type ConnectionContext } from "../../src/engine/index.js";
import { withDatabase, type Fill } from "./store.js";
import { JUMP_OR_COUNT, jumpBy, PAGE_SIZE, type Dice, type Request } from "./subject.js";
import { timeRequests, type Timing } from "./timing.js";

const STATES = ["new", "open", "waiting", "done"];
const ORG = 1;
const [FIRST_DUE, HOURS, HOUR] = [Date.UTC(2024, 0, 1), 9973, 3_600_000];

export function ticketsIn(name: string, { sums = true } = {}) {
  const table = pgTable(name, {
    id: integer().primaryKey(),
    org: integer().notNull(),
    state: text().notNull(),
    title: text().notNull(),
    rank: integer().notNull(),
    due: timestamp({ withTimezone: true }),
    estimate: numeric(),
    note: text(),
  });
  return defineConnection({
    name,
    table,
    key: ["id"],
    sorts: { DUE: "due", TITLE: "title", QUEUE: ["state", desc(table.rank)] },
    filters: { state: "state", due: "due" },
    sums: { estimate: "estimate" },
    scope: () => eq(table.org, ORG),
    marks: [
      { per: ["org"], sums, visibleByGroup: true },
      { per: ["org", "state"], sums, sorts: ["DUE"] },
    ],
  });
}

/** A SELECT of a ticket for each id `n` in `ids`. Every second one is one tenant's, and 20 others share the rest. */
export function someTickets(ids: string): string {
  const roll = (salt: number, bound: number): string => `abs(hashint4extended(n, ${salt}) % ${bound})::int`;
  return `
    select n as id, 1 + n % 2 * (1 + ${roll(1, 20)}) as org, ('{${STATES.join()}}'::text[])[1 + ${roll(2, 4)}] as state,
           'Ticket ' || ${roll(3, 1e9)} as title, ${roll(4, 1000)} as rank,
           timestamptz '2024-01-01Z' + nullif(${roll(5, HOURS)}, 0) * interval '1 hour' as due, ${roll(6, 40)} * 0.25 as estimate, '' as note
    from ${ids} n`;
}

export function ticketTable(name: string, rows: number): string {
  const indexes = ["id", "due, id", "title, id", "state, rank desc, id desc", "state, due, id"];
  return `
    create table ${name} as ${someTickets(`generate_series(1, ${rows})`)};
    alter table ${name} add primary key (id);
    ${indexes.map((columns) => `create index on ${name} (org, ${columns});`).join("")}`;
}

const tickets = ticketsIn("tickets");

export const fillTickets: Fill = async (tx, rows) => {
  await tx.execute(
    sql.raw(`
      ${ticketTable("tickets", rows)}
      alter table tickets enable row level security;
      create policy own on tickets using (org = current_setting('app.org')::integer);
      do $$ begin create role tenant; exception when duplicate_object then end $$;
      grant select on tickets to tenant;
      ${tickets.setupSql(drizzle.mock())}`),
  );
};

type List = ReturnType<typeof tickets.resolve>;

export function timeTickets(
  underPolicy: boolean,
  url: string,
  rows: number,
  samples: number,
): Promise<Timing[]> {
  return withDatabase(url, (db) => {
    const inRequest = <T>(work: (context: ConnectionContext) => Promise<T>): Promise<T> =>
      underPolicy
        ? db.transaction(async (tx) => {
            await tx.execute(
              sql`select set_config('role', 'tenant', true), set_config('app.org', ${`${ORG}`}, true)`,
            );
            return work({ db: tx });
          })
        : work({ db });
    /** Each reads a page, and then `more`. */
    const request = (
      name: string,
      args: (dice: Dice) => object,
      more?: (list: List) => Promise<unknown>,
    ): Request => ({
      name: `${name}, under a ${underPolicy ? "policy" : "scope"}`,
      most: JUMP_OR_COUNT,
      prepare: (_, dice) => () =>
        inRequest(async (context) => {
          const list = tickets.resolve(context, { first: PAGE_SIZE, ...args(dice) });
          await list.edges();
          const answer = await more?.(list);
          return typeof answer === "number" ? answer : undefined;
        }),
    });
    const [count, sums] = [(list: List) => list.totalCount(), (list: List) => list.sums()];
    const ofState = (dice: Dice): object => ({ filter: { state: { eq: dice.pick(STATES) } } });
    function inRange(dice: Dice): object {
      const start = FIRST_DUE + dice.upTo(HOURS / 2) * HOUR;
      const due = { gte: new Date(start), lt: new Date(start + dice.upTo(HOURS / 2) * HOUR) };
      return { filter: { due }, orderBy: [{ field: "DUE" }] };
    }

    const subject = {
      firstPage: request("First page", () => ({})),
      requests: [
        request("A tenant's count", () => ({}), count),
        request("One state's count", ofState, count),
        request("The count of a range", inRange, count),
        request("A tenant's sums", () => ({}), sums),
        request("One state's sums", ofState, sums),
        request("The sums of a range", inRange, sums),
        request("Any page by date", jumpBy("DUE", 0.5)),
        request("Any page in mixed directions", jumpBy("QUEUE", 0.5)),
        request("Any page of one state", (dice) => ({ ...jumpBy("DUE", 0.12)(dice), ...ofState(dice) })),
        request("The page around a row", (dice) => ({
          around: { id: 2 * dice.upTo(rows / 2) },
          orderBy: [{ field: "TITLE" }],
        })),
      ],
      write: (_: unknown, dice: Dice) =>
        db.execute(
          sql`update tickets set rank = rank + 1, due = due + '1 hour' where id = ${dice.upTo(rows)}`,
        ),
    };
    return timeRequests(subject, () => Promise.reject(new Error("There is no server.")), rows, samples);
  });
}
