// A table of a user's own, read through the engine with no server between.
import { eq, sql } from "drizzle-orm";
import { integer, pgTable, text, timestamp } from "drizzle-orm/pg-core";
import { defineConnection } from "../../src/engine/index.js";
import type { Queryable } from "../../src/engine/definition/definition.js";
import { withDatabase, type Fill } from "./store.js";
import { JUMP_OR_COUNT, jumpBy, PAGE_SIZE, type Dice, type Request } from "./subject.js";
import { timeRequests, type Timing } from "./timing.js";

const STATES = ["new", "open", "waiting", "done"];
const ORG = 1;

const table = pgTable("tickets", {
  id: integer().primaryKey(),
  org: integer().notNull(),
  state: text().notNull(),
  rank: integer().notNull(),
  due: timestamp({ withTimezone: true }),
});

const tickets = defineConnection({
  name: "Ticket",
  table,
  key: ["id"],
  sorts: { QUEUE: ["state", "rank"], DUE: "due" },
  filters: { state: "state" },
  scope: () => eq(table.org, ORG),
  marks: [
    { per: ["org"], visibleByGroup: true },
    { per: ["org", "state"], sorts: ["DUE"] },
  ],
});

/** Every second ticket is one tenant's, and 99 others share the rest. */
export const fillTickets: Fill = async (tx, rows) => {
  const indexes = ["org, id", "org, state, rank, id", "org, due, id", "org, state, due, id"];
  await tx.execute(
    sql.raw(`
      create table tickets as
      select n as id, 1 + n % 2 * (1 + n % 99) as org, ('{${STATES.join()}}'::text[])[1 + abs(hashint4(n) % 4)] as state,
             abs(hashint4(-n) % 1000) as rank, timestamptz '2024-01-01Z' + nullif(n % 9973, 0) * interval '1 hour' as due
      from generate_series(1, ${rows}) n;
      alter table tickets add primary key (id), enable row level security;
      ${indexes.map((columns) => `create index on tickets (${columns});`).join("")}
      create policy own on tickets using (org = current_setting('app.org')::integer);
      do $$ begin create role tenant; exception when duplicate_object then end $$;
      grant select on tickets to tenant;
      ${tickets.setupSql(tx as Queryable)}`),
  );
};

export function timeTickets(
  underPolicy: boolean,
  url: string,
  rows: number,
  samples: number,
): Promise<Timing[]> {
  return withDatabase(url, (db) => {
    const inRequest = <T>(work: (db: Queryable) => Promise<T>): Promise<T> =>
      underPolicy
        ? db.transaction(async (tx) => {
            await tx.execute(
              sql`select set_config('role', 'tenant', true), set_config('app.org', ${`${ORG}`}, true)`,
            );
            return work(tx);
          })
        : work(db);
    const request = (name: string, counted: boolean, args: (dice: Dice) => object): Request => ({
      name: `${name}, under a ${underPolicy ? "policy" : "scope"}`,
      most: JUMP_OR_COUNT,
      prepare: (_, dice) => () =>
        inRequest(async (db) => {
          const list = tickets.resolve({ db }, { first: PAGE_SIZE, ...args(dice) });
          await list.edges();
          return counted ? list.totalCount() : undefined;
        }),
    });
    const ofState = (dice: Dice): object => ({ filter: { state: { eq: dice.pick(STATES) } } });

    const subject = {
      firstPage: request("First page", false, () => ({})),
      requests: [
        request("A tenant's count", true, () => ({})),
        request("One state's count", true, ofState),
        request("Any page by date", false, jumpBy("DUE", 0.5)),
        request("Any page by two columns", false, jumpBy("QUEUE", 0.5)),
        request("Any page of one state", false, (dice) => ({
          ...jumpBy("DUE", 0.12)(dice),
          ...ofState(dice),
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
