import { beforeAll, describe, expect, it } from "@jest/globals";
import * as pg from "drizzle-orm/pg-core";
import { sql } from "drizzle-orm";
import { makeExecutableSchema } from "@graphql-tools/schema";
import { graphql, type GraphQLFieldResolver } from "graphql";
import { defineConnection } from "../../src/engine/index.js";
import { connectionSdl } from "../../src/engine/graphql/index.js";
import { pgTable, type Target } from "./drivers.js";

const teamTable = pgTable("teams", { id: pg.bigint({ mode: "bigint" }).primaryKey(), name: pg.text() });
const playerTable = pgTable("players", {
  id: pg.integer().primaryKey(),
  teamId: pg.bigint({ mode: "bigint" }),
  joined: pg.timestamp({ mode: "string" }),
});
const teams = defineConnection({
  name: "Team",
  table: teamTable,
  key: ["id"],
  lists: { players: { to: () => players } },
});
const undeclared = defineConnection({ name: "Team", table: teamTable, key: ["id"] });
const players = defineConnection({
  name: "Player",
  table: playerTable,
  key: ["id"],
  parent: { teamId: "id" },
  references: { team: { to: teams, by: ["teamId"] } },
  scope: ({ divisor = 1 }: { db: Target["db"]; divisor?: number }) =>
    sql`${playerTable.id} / ${divisor}::int >= 0`,
});

type Context = { db: Target["db"]; divisor?: number };
type Resolver = GraphQLFieldResolver<{ id: bigint }, Context, object>;

const plainly: Resolver = (parent, args, context, info) => players.resolve(context, args, { parent, info });
const PAGE = "{ team { name players(first: 1) { totalCount nodes { id joined team { name } } } } }";

export function prefetching(target: Target) {
  function aServer(resolver: Resolver = plainly, parents = teams) {
    const { typeDefs, resolvers } = connectionSdl(
      `type Query { team: Team  teams: TeamConnection! }
       type Team { name: String  players: PlayerConnection }
       type Player { id: Int  joined: String  team: Team }`,
      [teams, players],
    );
    const Query: Record<string, Resolver> = {
      team: (_, __, context, info) => parents.find(context, { id: 1n }, { info }),
      teams: (_, args, context, info) => parents.resolve(context, args, { info }),
    };
    const Team = { players: (...given: Parameters<Resolver>) => resolver(...given) };
    const schema = makeExecutableSchema({ typeDefs, resolvers: [resolvers, { Query, Team }] });
    return async (source: string, context: object = {}) => {
      const before = target.logged.length;
      const contextValue = Object.assign(context, { db: target.db });
      const reply = JSON.parse(JSON.stringify(await graphql({ schema, source, contextValue })));
      return { ...reply, statements: target.logged.length - before };
    };
  }
  const { inTransaction } = target;

  describe("prefetching", () => {
    beforeAll(() =>
      target.run(
        "create table teams (id bigint primary key, name text)",
        "create table players (id int primary key, team_id bigint, joined timestamp)",
        "insert into teams values (1, 'Reds'), (9007199254740993, 'Blues')",
        "insert into players values (1, 1, '2026-02-01 11:00:00.123456'), (2, 1, null), (3, 9007199254740993, null)",
      ),
    );

    it("reads a row, its page, the count and a reference in one statement, from the first request on", async () => {
      const ask = aServer();
      const nodes = [{ id: 1, joined: "2026-02-01 11:00:00.123456", team: { name: "Reds" } }];
      const data = { team: { name: "Reds", players: { totalCount: 2, nodes } } };
      const expected = { data, statements: inTransaction ? 3 : 1 };

      expect([await ask(PAGE), await ask(PAGE)]).toEqual([expected, expected]);
    });

    it("gives the same reply, a statement for each part, where no list is declared", async () => {
      const ask = aServer(plainly, undeclared);
      const expected = { data: (await aServer()(PAGE)).data, statements: 3 };

      expect([await ask(PAGE), await ask(PAGE)]).toEqual([expected, expected]);
    });

    it("reads a page and each row's list in one statement", async () => {
      const ask = aServer();

      expect(await ask("{ teams { nodes { players(last: 1) { nodes { id } } } } }")).toEqual({
        data: {
          teams: { nodes: [{ players: { nodes: [{ id: 2 }] } }, { players: { nodes: [{ id: 3 }] } }] },
        },
        statements: inTransaction ? 2 : 1,
      });
    });

    it.each<[string, Resolver]>([
      ["other arguments", (parent, _, ...rest) => plainly(parent, { last: 1 }, ...rest)],
      ["another parent", (_, ...rest) => plainly({ id: 9007199254740993n }, ...rest)],
    ])("leaves a resolver that asks with %s its own answer", async (_, resolver) => {
      const { data } = await aServer(resolver)(PAGE);

      expect(data).toEqual((await aServer(resolver, undeclared)(PAGE)).data);
      expect(data).not.toEqual((await aServer()(PAGE)).data);
    });

    it("keeps nothing for a context's next execution", async () => {
      const [ask, context] = [aServer(), {}];
      const count = async () => (await ask(PAGE, context)).data.team.players.totalCount;
      const before = await count();
      await target.run("insert into players values (4, 1, null)");

      expect([before, await count()]).toEqual([2, 3]);
      await target.run("delete from players where id = 4");
    });

    it.each([
      [{ to: players }, "lists.players must be { to: () => otherConnection }"],
      [{ to: () => undefined }, "lists.players.to must return a connection"],
      [{ to: () => teams }, "lists.players needs `by` or `through`, as Team has no parent"],
      [
        { to: () => players, by: ["teamId"] },
        'table teams has no column "teamId". In lists.players, name one of: id, name',
      ],
    ])("says what is wrong with a declared list (%#)", async (list, message) => {
      const define = () =>
        defineConnection({ name: "Team", table: teamTable, key: ["id"], lists: { players: list as never } });
      const complaint = async () => (await aServer(plainly, define())(PAGE)).errors[0].message;

      expect(await complaint().catch((error) => error.message)).toBe(`Connection Team: ${message}.`);
    });

    // A failure would end the transaction that the other tests share.
    if (inTransaction) return;

    it("leaves a list's failure at the list", async () => {
      const ask = aServer();

      expect(await ask("{ team { name players { totalCount } } }", { divisor: 0 })).toMatchObject({
        data: { team: { name: "Reds", players: { totalCount: null } } },
        errors: [{ message: "division by zero", path: ["team", "players", "totalCount"] }],
      });
    });
  });
}
