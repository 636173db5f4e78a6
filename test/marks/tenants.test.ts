import { randomBytes } from "node:crypto";
import { describe, expect, it } from "@jest/globals";
import { and, isNull, sql } from "drizzle-orm";
import { integer, pgEnum, pgTable, text } from "drizzle-orm/pg-core";
import { defineConnection } from "../../src/engine/index.js";
import type { Queryable, ScanReport } from "../../src/engine/definition/definition.js";
import { aDatabase, atEnd } from "../support/database.js";
import { withRowsRead } from "./rows-read.js";
import { closeSetupSql, layoutFor, statesOf, usualShare } from "./shelves.js";

const state = pgEnum("state", ["open", "done"]);
const table = pgTable("tickets", {
  id: integer().primaryKey(),
  org: integer().notNull(),
  state: state(),
  rank: integer().notNull(),
  title: text().notNull(),
  gone: integer(),
});

const scans: ScanReport[] = [];
const definition = {
  name: "Ticket",
  table,
  key: ["id"],
  sorts: { RANK: "rank", QUEUE: ["state", "rank"], TITLE: sql`lower(${table.title})` },
  filters: { state: "state", rank: "rank" },
  sums: { rank: "rank" },
  scope: ({ org }: { db: Queryable; org: number }) =>
    and(sql`${table.org} = ${org}::int`, isNull(table.gone)),
  onScan: (scan: ScanReport) => scans.push(scan),
} as const;
const where = isNull(table.gone);
const lists = [
  { per: ["org"], where, sorts: ["QUEUE", "TITLE"] },
  { per: ["org", "state"], where, sorts: ["RANK"] },
] as const;
const unmarked = defineConnection(definition);
const untrusting = defineConnection({ ...definition, marks: lists });
const tickets = defineConnection({
  ...definition,
  marks: [...lists, { per: ["org"], sorts: [], visibleByGroup: true }],
});

const ticketsOf = (org: number, from: number, to: number) => `
  insert into tickets select ${org} * 10000 + n, ${org}, ('{open,done}'::state[])[n % 3], n * 7 % 101, 'Ab' || md5(n::text), case when n % 50 = 0 then 1 end
  from generate_series(${from}, ${to}) n`;

/** 2,000 tickets for each of `orgs`, under a policy. The role owns the table if `forced`. */
async function aHelpDesk(orgs: number[], { forced = false, connection = tickets } = {}) {
  const { db, sql } = await aDatabase({ migrated: false });
  const role = `role_${randomBytes(6).toString("hex")}`;
  await sql.unsafe(`
    create role ${role}; grant create on schema public to ${role}; ${forced ? `set local role ${role};` : ""}
    create type state as enum ('open', 'done');
    create table tickets (id int primary key, org int not null, state state, rank int not null, title text not null, gone int);
    create index on tickets (org, id);
    create index on tickets (org, state, rank, id) where gone is null;
    create index on tickets (org, lower(title), id);
    ${orgs.map((org) => ticketsOf(org, 1, 2000)).join(";")};
    alter table tickets enable row level security ${forced ? ", force row level security" : ""};
    create policy own on tickets using (org = nullif(current_setting('app.org', true), '')::int);
    ${closeSetupSql(db, connection)}
    grant all on all tables in schema public to ${role}; analyze tickets`);
  atEnd(() => sql.unsafe(`drop owned by ${role} cascade; drop role ${role}`));
  const asTenant = <T>(org: number, work: (tx: Queryable) => Promise<T>) =>
    withRowsRead(db, "tickets", async (tx) => {
      await tx.execute(`set local role ${role}; set local app.org = ${org}` as never);
      return work(tx);
    });
  return { db, sql, asTenant };
}

const REQUESTS: (typeof tickets.$inferArgs)[] = [
  { page: 200, orderBy: [{ field: "QUEUE" }] },
  { page: 150, orderBy: [{ field: "QUEUE", direction: "DESC", nulls: "LAST" }] },
  { page: 200, orderBy: [{ field: "TITLE", direction: "DESC" }] },
  { page: 60, orderBy: [{ field: "RANK" }], filter: { state: { isNull: true } } },
  { page: 40, orderBy: [{ field: "RANK" }], filter: { state: { eq: "open" }, rank: { gte: 20 } } },
  { filter: { state: { in: ["open", "done", "open"] } } },
  { filter: { not: { state: { eq: "done" } } } },
  { filter: { not: { state: { isNull: true } }, rank: { lt: 30 } } },
  { around: { id: 20_777 }, orderBy: [{ field: "RANK" }], filter: { state: { in: ["open", "done"] } } },
];

async function replyTo(
  connection: typeof tickets,
  db: Queryable,
  org: number,
  args: typeof tickets.$inferArgs,
) {
  const list = connection.resolve({ db, org }, { first: 5, ...args });
  const [edges, totalCount, pagination] = [
    await list.edges(),
    await list.totalCount(),
    await list.pagination(),
  ];
  return JSON.stringify({
    edges,
    totalCount,
    pagination,
    sums: await list.sums(),
    pageInfo: await list.pageInfo(),
  });
}

const [alone, crowded, forced] = [
  await aHelpDesk([2]),
  await aHelpDesk([1, 2, 3]),
  await aHelpDesk([1, 2, 3], { forced: true }),
];

describe.each(REQUESTS)("%j", (args) => {
  it("is answered from marks, and byte for byte alike whether or not other tenants have rows", async () => {
    const expected = await replyTo(unmarked, alone.db, 2, args);
    const replies = [
      await withRowsRead(crowded.db, "tickets", (tx) => replyTo(tickets, tx, 2, args)),
      ...(await Promise.all(
        [alone, crowded, forced].map((desk) => desk.asTenant(2, (tx) => replyTo(tickets, tx, 2, args))),
      )),
    ];

    expect(replies.map(({ result }) => result)).toEqual(Array(4).fill(expected));
    expect(scans).toEqual([]);
    // Under a policy, PostgreSQL starts no index scan at an enum's value. That slows a first page too.
    expect(replies[0]!.read).toBeLessThan(300);
  });

  it("tells a tenant the same of another's group as of one that does not exist", async () => {
    const about = async (org: number) =>
      (await crowded.asTenant(2, (tx) => replyTo(tickets, tx, org, args))).result;

    expect(await about(1)).toBe(await about(9));
    expect(JSON.parse(await about(1))).toMatchObject({ edges: [], totalCount: 0 });
  });
});

it.each<[string, typeof tickets.$inferArgs, string]>([
  ["filter", { filter: { rank: { gt: 3 } } }, "The filter is on rank."],
  ["sort", { page: 3, orderBy: [{ field: "RANK" }] }, "No marked sort has this order."],
  [
    "sort",
    { page: 3, orderBy: [{ field: "RANK" }], filter: { state: { in: ["open", "done"] } } },
    "several groups",
  ],
])("says when no marks fit a request's %s, and what to change", async (reason, args, advice) => {
  const list = tickets.resolve({ db: alone.db, org: 2 }, args);
  await Promise.all([list.nodes(), list.totalCount(), list.totalCount(100)]);

  expect(scans.splice(0)).toEqual([
    expect.objectContaining({ reason, advice: expect.stringContaining(advice) }),
  ]);
});

it.each([
  ["group", { marks: { per: ["state"] } }, "The request must fix state"],
  ["filter", { marks: { per: ["org"] } }, 'Marks cannot count the condition "tickets"."gone" is null.'],
  ["sums", { marks: { per: ["org"], where, sums: false } }, "sums: false"],
] as const)("says when the definition's marks lack a request's %s", async (reason, own, advice) => {
  await defineConnection({ ...definition, ...own })
    .resolve({ db: alone.db, org: 2 })
    .sums();

  expect(scans.splice(0)).toEqual([
    expect.objectContaining({ reason, advice: expect.stringContaining(advice) }),
  ]);
});

it("counts under a policy by reading a row for each view", async () => {
  const count = await crowded.asTenant(3, (db) => tickets.resolve({ db, org: 3 }).totalCount());

  expect(count.result).toBe(1960);
  expect(count.read).toBeLessThanOrEqual(3);
});

it("shows a tenant its own groups in the marks' views, and no others", async () => {
  const org = layoutFor(crowded.db, tickets).lists[0]!.per[0]!.label;
  await crowded.sql`update tickets set rank = rank + 1 where id % 10000 = 1`;
  const views = ["heads", "spans", "log"].map(
    (name) => `select ${org} as org from pagebound_ticket_v3_${name}_shown`,
  );
  const { result } = await crowded.asTenant(2, async (tx) => tx.execute(sql.raw(views.join(" union "))));

  expect([...(result as unknown[])]).toEqual([{ org: 2 }]);
});

it("keeps marks under a forced policy, as each tenant writes", async () => {
  for (const org of [4, 1])
    for (const [from, rows] of [
      [2001, 200],
      [2201, 10],
      [2211, 10],
    ] as const)
      await forced.asTenant(org, async (tx) =>
        tx.execute(
          sql.raw(`${usualShare(rows, "pagebound_ticket_v3")}; ${ticketsOf(org, from, from + rows - 1)}`),
        ),
      );

  expect(await statesOf(forced.db, tickets)).toEqual(["active"]);
  expect((await forced.asTenant(4, (db) => tickets.resolve({ db, org: 4 }).totalCount())).result).toBe(216);
  expect(
    await forced.sql`select from pg_class where relname = 'tickets' and relforcerowsecurity`,
  ).toHaveLength(1);
});

it("scans under a policy without visibleByGroup, says so, and refuses to check", async () => {
  const { asTenant } = await aHelpDesk([2], { connection: untrusting });
  const { result } = await asTenant(2, (db) => untrusting.resolve({ db, org: 2 }).totalCount());

  expect([result, scans.splice(0)]).toEqual([
    1960,
    [
      {
        connection: "Ticket",
        sort: null,
        per: ["org"],
        reason: "row-level security",
        advice: expect.stringContaining("visibleByGroup"),
      },
    ],
  ]);
  await expect(asTenant(2, (db) => untrusting.checkMarks(db))).rejects.toThrow(
    "Row-level security hides rows",
  );
});

it.each([
  [{ per: ["team"] }, 'has no column "team". In marks.per'],
  [{ per: "org" }, "marks.per must be a list of columns"],
  [{ per: ["org", "id"] }, "(org, id) is unique, so each group would be one row"],
  [
    { per: ["org"], sorts: ["DUE"] },
    "marks.sorts must be a list of the definition's sorts. It has: RANK, QUEUE, TITLE",
  ],
  [{ visibleByGroup: true }, "marks.visibleByGroup needs groups"],
  [{ by: ["org"] }, "marks must be true, { of, per, sorts, sums, where, visibleByGroup }"],
])("refuses the marks %j", (marks, message) => {
  expect(() => defineConnection({ ...definition, marks: marks as never })).toThrow(message);
});
