import { expect, it } from "@jest/globals";
import * as pg from "drizzle-orm/pg-core";
import { defineConnection } from "../../src/engine/index.js";
import { aLoggedDatabase } from "./drivers.js";

const users = pg.pgTable("users", { id: pg.integer().primaryKey() });
const teams = pg.pgTable("teams", { id: pg.integer().primaryKey() });
const profiles = pg.pgTable("profiles", {
  id: pg
    .integer()
    .primaryKey()
    .references(() => users.id),
});
const table = pg.pgTable("notes", {
  id: pg.integer().primaryKey(),
  userId: pg.integer().references(() => users.id),
  title: pg.text(),
  state: pg.pgEnum("state", ["open", "done"])(),
  token: pg.uuid(),
  due: pg.date(),
  at: pg.timestamp(),
  pinned: pg.boolean(),
});
const notes = defineConnection({
  name: "Note",
  table,
  key: ["id"],
  parent: ["userId"],
  sorts: { TITLE: "title" },
  filters: {
    id: "id",
    title: "title",
    state: "state",
    token: "token",
    due: "due",
    at: "at",
    pinned: "pinned",
  },
});
const { db } = await aLoggedDatabase();

const nested = (depth: number): object => (depth === 1 ? {} : { not: nested(depth - 1) });
const circular: { or?: object[] } = {};
circular.or = [circular];

it.each<[object, string]>([
  [{ filter: { id: 1 } }, "filter.id must be an object such as { eq: … }, not 1."],
  [{ filter: { title: "Plan" } }, "filter.title must be an object such as { eq: … }, not 'Plan'."],
  [
    { filter: { at: new Date(0) } },
    "filter.at must be an object such as { eq: … }, not 1970-01-01T00:00:00.000Z.",
  ],
  [{ filter: { id: [1] } }, "filter.id must be an object such as { eq: … }, not [ 1 ]."],
  [{ filter: "id = 1" }, "filter must be an object such as { field: { eq: … } }, not 'id = 1'."],
  [
    { filter: { ID: {} } },
    "filter has no ID. It takes: id, title, state, token, due, at, pinned, and, or, not.",
  ],
  [{ filter: { id: { equals: 1 } } }, "filter.id has no equals. It takes: eq, in, gt, gte, lt, lte, isNull."],
  [{ filter: { id: { in: 1 } } }, "filter.id.in must be a list, not 1."],
  [{ filter: { id: { in: [1, "x"] } } }, "filter.id.in[1] must be a number, not 'x'."],
  [{ filter: { id: { gt: NaN } } }, "filter.id.gt must be a number, not NaN."],
  [{ filter: { id: { isNull: "false" } } }, "filter.id.isNull must be true or false, not 'false'."],
  [{ filter: { title: { contains: /a/ } } }, "filter.title.contains must be a string, not /a/."],
  [{ filter: { state: { eq: "OPEN" } } }, "filter.state.eq must be one of open, done, not 'OPEN'."],
  [{ filter: { token: { eq: "1" } } }, "filter.token.eq must be a UUID, not '1'."],
  [
    { filter: { due: { lt: "2026-02-30" } } },
    `filter.due.lt must be a day like "2026-03-01", not '2026-02-30'.`,
  ],
  [
    { filter: { at: { lt: 5 } } },
    'filter.at.lt must be a Date, or a string like "2026-03-01T09:30:00Z", not 5.',
  ],
  [{ filter: { pinned: "no" } }, "filter.pinned must be true or false, not 'no'."],
  [{ filter: { or: { id: {} } } }, "filter.or must be a list, not { id: {} }."],
  [
    { filter: { not: { and: [{}, { id: 1 }] } } },
    "filter.not.and[1].id must be an object such as { eq: … }, not 1.",
  ],
  [{ filter: nested(17) }, "filter is nested more than 16 deep."],
  [{ filter: circular }, "filter is nested more than 16 deep."],
  [{ filter: { or: Array(201).fill({}) } }, "filter has more than 200 items in its lists of and and or."],
  [{ orderBy: { field: "TITLE" } }, "orderBy must be a list, not { field: 'TITLE' }."],
  [{ orderBy: ["TITLE"] }, `orderBy[0] must be an object such as { field: "NAME" }, not 'TITLE'.`],
  [{ orderBy: [{ field: "title" }] }, "orderBy cannot sort by title. It takes: TITLE."],
  [
    { orderBy: [{ field: "TITLE", direction: "desc" }] },
    `orderBy[0].direction must be "ASC" or "DESC", not 'desc'.`,
  ],
  [
    { orderBy: [{ field: "TITLE", nulls: "last" }] },
    `orderBy[0].nulls must be "FIRST" or "LAST", not 'last'.`,
  ],
  [
    { orderBy: [{ field: "TITLE", order: "DESC" }] },
    "orderBy[0] has no order. It takes: field, direction, nulls.",
  ],
  [{ after: 5 }, "after is not a valid cursor. Pass one back exactly as it came."],
])("names what is wrong with a list's arguments (%#)", async (args, message) => {
  expect(() => notes.resolve({ db }, args)).toThrow(message);
  await expect(async () => notes.iterate({ db }, args)[Symbol.asyncIterator]().next()).rejects.toThrow(
    message,
  );
});

it.each<[() => unknown, string]>([
  [() => notes.resolve({ db }, { first: "10" as never }), "first must be a whole number, not '10'."],
  [() => notes.resolve({ db }, { page: 1.5 }), "page must be a whole number, not 1.5."],
  [() => notes.resolve({ db }, 10 as never), "args must be an object such as { first: 10 }, not 10."],
  [() => notes.resolve(undefined as never), "context must be an object such as { db }."],
  [() => notes.find({ db }, 1 as never), "by must be an object such as { id }, not 1."],
  [() => notes.iterate(db as never), "context.db must be a Drizzle database"],
  [
    () => notes.iterate({ db }, { where: {} } as never),
    "where must be a Drizzle condition such as eq(a, b), not {}.",
  ],
  [
    () => notes.iterate({ db }, { order_by: [] } as never),
    "iterate has no option order_by. Did you mean orderBy?",
  ],
  [() => notes.iterate({ db }, { signal: new AbortController() as never }), "signal must be an AbortSignal"],
  [
    () => notes.iterate({ db }, { include: { notes: true as never } }),
    "must be a result of defineConnection, not true.",
  ],
  [
    () => defineConnection({ name: "Note", table, key: "id" as never }),
    'key must be a list of columns, such as ["id"]',
  ],
])("names what is wrong with a call (%#)", (call, message) => {
  expect(call).toThrow(message);
});

it("takes a filter at the limits", () => {
  expect(notes.where({ db }, nested(16), { skipUnset: true })).toBeDefined();
  expect(notes.where({ db }, { or: Array(200).fill({}) }, { skipUnset: true })).toBeDefined();
});

it("includes a child only under the table that its foreign key names, or one that shares that table's key", () => {
  const including = (owner: typeof users | typeof teams | typeof profiles) => () =>
    defineConnection({ name: "Owner", table: owner, key: ["id"] }).iterate({ db }, { include: { notes } });

  expect(including(teams)).toThrow("Connection Owner cannot include Note, whose parent is not its key.");
  expect(including(users)).not.toThrow();
  expect(including(profiles)).not.toThrow();
});
