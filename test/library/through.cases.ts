import { beforeAll, describe, expect, it } from "@jest/globals";
import { eq, ne, sql } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";
import fc from "fast-check";
import { defineConnection } from "../../src/engine/index.js";
import { forAll, SEED } from "../support/property.js";
import { bothWays } from "../support/walk.js";
import { pgTable, type Target } from "./drivers.js";
import { collect, places, walk } from "./reading.js";

type Context = { db: Target["db"]; hidden?: number };

const table = pgTable("tickets", {
  place: pg.integer().primaryKey(),
  team: pg.integer().notNull(),
  rank: pg.integer(),
});
const tagged = pgTable("tagged", { tagId: pg.integer(), ticketId: pg.integer() }, (t) => [
  pg.primaryKey({ columns: [t.tagId, t.ticketId] }),
]);
/** It has no constraint, so its pairs repeat, hold nulls and lead nowhere. Its columns are named like the tickets'. */
const loose = pgTable("loose", { rank: pg.integer(), team: pg.integer() });

/** Its constraint is on a wider type than the tickets' key. */
const wide = pgTable("wide", { tag: pg.integer(), place: pg.bigint({ mode: "number" }) }, (t) => [
  pg.unique().on(t.tag, t.place),
]);

const tickets = defineConnection({
  name: "Ticket",
  table,
  key: ["place"],
  sorts: { place: "place", rank: "rank", team: "team" },
  filters: { rank: "rank" },
  scope: ({ hidden }: Context) => (hidden === undefined ? undefined : ne(table.team, hidden)),
  through: {
    tag: { table: tagged, parent: { tagId: "id" }, node: { ticketId: "place" } },
    repeated: { table: loose, parent: { rank: "id" }, node: { team: "place" } },
    wider: { table: wide, parent: { tag: "id" }, node: ["place"] },
  },
});
const PAIRS = {
  tag: "select ticket_id from tagged where tag_id",
  repeated: "select team from loose where rank",
  wider: "select place from wide where tag",
};
const TAGS = [1, 2, 3, 4];

const pairs = fc
  .sample(fc.tuple(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 24 })), {
    numRuns: 60,
    seed: SEED,
  })
  .join("), (");

const lists = fc.record({
  through: fc.constantFrom("tag", "repeated", "wider"),
  orderBy: fc.uniqueArray(
    fc.record({ field: fc.constantFrom("place", "rank", "team"), direction: fc.constantFrom("ASC", "DESC") }),
    { selector: ({ field }) => field, maxLength: 2, size: "xsmall" },
  ),
  hidden: fc.constantFrom(undefined, 1),
  least: fc.constantFrom(undefined, 2),
  size: fc.integer({ min: 3, max: 6 }),
});

export function manyToMany(target: Target) {
  async function subjectOf({ through, orderBy, hidden, least, size }: fc.ArbitraryValue<typeof lists>) {
    const terms = [...orderBy, { field: "place", direction: orderBy.at(-1)?.direction ?? "" }];
    const inSql = (id: number) =>
      target.column(
        `select place from tickets where place in (${PAIRS[through]} = ${id}) and team <> ${hidden ?? -1}
         ${least ? `and rank >= ${least}` : ""} order by ${terms.map((term) => `${term.field} ${term.direction}`)}`,
      );
    const context = { db: target.db, hidden };
    const list = { orderBy, filter: { rank: { gte: least } } };
    return {
      size,
      expected: await Promise.all(TAGS.map(inSql)),
      resolve: (id: number, args: object) =>
        tickets.resolve(context, { ...args, ...list }, { parent: { id }, through }),
      iterate: (id: number) => tickets.iterate(context, { ...list, parent: { id }, through, pageSize: size }),
    };
  }

  async function withStatements<Value>(work: () => Promise<Value>) {
    const before = target.logged.length;
    return { value: await work(), statements: target.logged.length - before };
  }

  describe("a many-to-many list", () => {
    beforeAll(() =>
      target.run(
        "create table tickets (place int primary key, team int not null, rank int)",
        "insert into tickets select n, n % 3, nullif(n % 5, 0) from generate_series(1, 22) n",
        "create table tagged (tag_id int, ticket_id int, primary key (tag_id, ticket_id))",
        `insert into tagged values (${pairs}) on conflict do nothing`,
        `create table loose as select * from (values (${pairs}), (1, null)) given (rank, team)`,
        "create table wide as select tag_id as tag, 25::bigint - ticket_id as place from tagged",
      ),
    );

    it("gives all parents the pages and counts of plain SQL, in one statement each", () =>
      forAll(lists, 12, async (list) => {
        const { resolve, size, expected } = await subjectOf(list);
        const results = TAGS.map((id) => resolve(id, { first: size }));
        const seconds = TAGS.map((id) => resolve(id, { first: size, offset: size }));

        expect([
          await withStatements(() => Promise.all(results.map(places))),
          await withStatements(() => Promise.all(results.map((result) => result.totalCount()))),
          await withStatements(() => Promise.all(seconds.map(places))),
        ]).toEqual([
          { value: expected.map((all) => all.slice(0, size)), statements: 1 },
          { value: expected.map((all) => all.length), statements: 1 },
          { value: expected.map((all) => all.slice(size, 2 * size)), statements: 1 },
        ]);
      }));

    it("walks, numbers, cuts and iterates one parent's list as plain SQL orders it", () =>
      forAll(lists, 8, async (list) => {
        const {
          resolve,
          iterate,
          size,
          expected: [all = []],
        } = await subjectOf(list);
        const skipped = Math.max(0, Math.ceil(all.length / size) - 1) * size;
        const last = resolve(1, { first: size, page: 99 });
        const slices = (await last.intervals(size)).map((bounds) =>
          places(resolve(1, { ...bounds, first: 30 })),
        );

        expect((await Promise.all(slices)).flat()).toEqual(all);
        expect(await walk((bounds) => resolve(1, bounds), size)).toEqual(bothWays(all));
        expect(await places(last)).toEqual(all.slice(skipped));
        expect((await resolve(1, { after: (await last.pageInfo()).endCursor }).pagination()).offset).toBe(
          all.length,
        );
        expect((await collect(iterate(1))).map(({ place }) => place)).toEqual(all);
      }));

    it("gives nodes with the far table's columns alone, and aggregates over them", async () => {
      const result = tickets.resolve(
        { db: target.db },
        { first: 1 },
        { parent: { id: 1 }, through: "repeated" },
      );
      const ofTag = `from tickets where place in (${PAIRS.repeated} = 1)`;
      const [[place], [sum]] = [
        await target.column(`select min(place) ${ofTag}`),
        await target.column(`select sum(place)::int ${ofTag}`),
      ];

      expect(await result.nodes()).toEqual([await tickets.find({ db: target.db }, { place })]);
      expect(
        await result.aggregate((rows) => sql`select sum(place)::int from tickets where ${rows}`),
      ).toEqual([[sum]]);
    });

    it("filters parents by their nodes, and includes those in an iteration, within the nodes' scope", async () => {
      await target.run(`create table tags as select unnest('{${TAGS}}'::int[]) as id`);
      const tagTable = pgTable("tags", { id: pg.integer().primaryKey() });
      const filters = { ticket: tickets.matching(eq(tagged.tagId, tagTable.id)) };
      const tags = defineConnection({ name: "Tag", table: tagTable, key: ["id"], filters });
      const context = { db: target.db, hidden: 1 };
      const include = { tickets: { to: tickets, through: "tag", columns: ["place", "rank"] } } as const;
      const all = await collect(tags.iterate(context, { include }));
      const { expected } = await subjectOf({
        through: "tag",
        orderBy: [],
        hidden: 1,
        least: undefined,
        size: 1,
      });
      const matching = await tags.resolve(context, { filter: { ticket: { rank: { eq: 4 } } } }).nodes();

      expect(all.map((tag) => tag.tickets.map(({ place }) => place))).toEqual(expected);
      expect(matching).toEqual(
        all.filter((tag) => tag.tickets.some(({ rank }) => rank === 4)).map(({ id }) => ({ id })),
      );
    });

    it("refuses the cursor of another parent or another join table", async () => {
      const resolve = (id: number, through: "tag" | "wider", after?: string | null) =>
        tickets.resolve({ db: target.db }, { after }, { parent: { id }, through });
      const [edge] = await resolve(1, "tag").edges();

      expect(tickets.edge(edge!.node, { parent: { id: 1 }, through: "tag" })).toEqual(edge);
      expect(() => resolve(2, "tag", edge!.cursor)).toThrow("of another connection, parent or sort");
      expect(() => resolve(1, "wider", edge!.cursor)).toThrow("of another connection, parent or sort");
    });
  });
}
