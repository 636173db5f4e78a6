import { describe, expect, it } from "@jest/globals";
import { globalId } from "../../src/api/global-id.js";
import { anApi, WITH_AUTH } from "../support/api.js";
import { range } from "../support/builders.js";
import { eventually, type Settings } from "../support/cli.js";
import { aRelayTo } from "../support/relay.js";
import { walkForward } from "../support/walk.js";
import { aPostgres, aReplicaOf, type Service } from "./services.js";
import { aLoad, aServer, pagesOfBig, stock, type Server } from "./traffic.js";

const primary = await aPostgres();
const [replica, spare] = [await aReplicaOf(primary), await aReplicaOf(primary)];
const aServerReading = (replicas: { url: string }[], settings?: Settings) =>
  aServer(primary, {
    DATABASE_REPLICA_URLS: replicas.map(({ url }) => url).join(),
    PAGEBOUND_MAX_REPLICA_LAG_MS: "600000",
    ...settings,
  });
const servers = await Promise.all([aServerReading([replica]), aServerReading([replica])]);
await stock(primary.sql, 1000);

/** Three tables, each read by a statement of its own, carry the mark of the server that they are on. */
const MARKS = "currency orderLines(first: 1) { nodes { description product { name } } }";
type Marked = {
  currency: string;
  orderLines: { nodes: { description: string; product: { name: string } }[] };
};

function marksIn({ currency, orderLines }: Marked) {
  const [line] = orderLines.nodes;
  return [...new Set([currency, line!.description, line!.product.name])].join(" and ");
}

const whoAnswers = async (server: Server) =>
  marksIn((await server.query(`{ order(number: "BIG") { ${MARKS} } }`)).order);

/** A replica keeps its mark by replaying nothing after it. */
async function mark(marks: Record<string, Service>) {
  for (const [text, { sql }] of Object.entries(marks)) {
    await primary.sql.unsafe(`
      update orders set currency = '${text}'; update products set name = '${text}';
      update order_lines set description = '${text}' where line_number = 1`);
    if (sql === primary.sql) continue;
    const [{ lsn }] = await primary.sql<[{ lsn: string }]>`select pg_current_wal_lsn() as lsn`;
    await sql`select pg_wal_replay_resume()`;
    await eventually(async () => (await sql`select where pg_last_wal_replay_lsn() >= ${lsn}`).length);
    await sql`select pg_wal_replay_pause()`;
    await eventually(async () => (await sql`select where pg_get_wal_replay_pause_state() = 'paused'`).length);
  }
}

const replicasUp = (count: number, ...among: Server[]) =>
  Promise.all(among.map((server) => eventually(async () => (await server.gauge("replicas_up")) === count)));

/** The query holds order_lines and waits for products, which the replay of an open transaction holds. */
async function aQueryBlockedOnReplica(server: Server) {
  await replica.sql`select pg_wal_replay_resume()`;
  const migration = await primary.sql.reserve();
  const flush = () => primary.sql`select pg_switch_wal()`;
  const holderOf = async (condition: string) =>
    (
      await replica.sql.unsafe(
        `select pid from pg_locks where relation = 'products'::regclass and ${condition}`,
      )
    )[0]?.pid;
  await migration.unsafe("begin; lock table products");
  await flush();
  await eventually(() => holderOf("mode = 'AccessExclusiveLock'"));
  const reply = server.send(
    '{ orders(filter: { hasLine: { product: { sku: { eq: "MUG" } } } }) { totalCount } }',
  );
  return {
    reply,
    waiter: await eventually(() => holderOf("not granted")),
    async finish(statements: string) {
      await migration.unsafe(statements);
      migration.release();
      await flush();
      await eventually(async () => !(await holderOf("mode = 'AccessExclusiveLock'")));
    },
  };
}

describe("with replicas", () => {
  it("each query is answered wholly by one of them, in turn", async () => {
    await mark({ ONE: replica, TWO: spare, PRI: primary });
    const server = await aServerReading([replica, spare]);
    const answers = await Promise.all(range(1, 20).map(() => whoAnswers(server)));

    expect(answers.sort()).toEqual([...Array(10).fill("ONE"), ...Array(10).fill("TWO")]);
  });

  it("a mutation and its payload go to the primary, and an export to a replica", async () => {
    await mark({ REP: replica, PRI: primary });
    const { setOrderStatus } = await servers[0].query(
      `mutation { setOrderStatus(id: "${globalId("Order", 1n)}", status: PAID) { order { ${MARKS} } } }`,
    );

    expect(marksIn(setOrderStatus.order)).toBe("PRI");
    expect(await (await servers[0].get("/orders/BIG/lines.csv")).text()).toMatch(/,REP,/);
  });

  it("a token's handle is looked up on the primary, since a replica may have it as another's", async () => {
    await primary.sql`insert into customers (handle, name, status) values ('ann', 'Former', 'ACTIVE'), ('new', 'Present', 'ACTIVE')`;
    await mark({ REP: replica });
    await primary.sql.unsafe(
      "update customers set handle = 'gone' where handle = 'ann'; update customers set handle = 'ann' where handle = 'new'",
    );
    const api = await anApi(
      { ...WITH_AUTH, DATABASE_REPLICA_URLS: replica.url, PAGEBOUND_MAX_REPLICA_LAG_MS: "600000" },
      primary as never,
    );

    expect(await (await api.asCustomer("ann")).query("{ customers { nodes { name handle } } }")).toEqual({
      customers: { nodes: [{ name: "Present", handle: "new" }] },
    });
  });

  it("a walk across two servers outlives the replica, which is passed over and later used again", async () => {
    await mark({ OLD: replica, PRI: primary });
    let turn = 0;
    const nextPage = pagesOfBig(() => servers[turn++ % 2]!);
    const readers = aLoad(8, () => whoAnswers(servers[turn % 2]!));
    await readers.advance(20);
    const lines = await walkForward(async (bounds) => {
      const page = nextPage(bounds);
      if (turn === 10) await replica.kill();
      return page;
    }, 50);
    await readers.stop();

    expect(lines.map(({ lineNumber }) => lineNumber)).toEqual(range(1, 1000));
    expect([readers.failures, new Set(readers.results)]).toEqual([[], new Set(["OLD", "PRI"])]);
    await replicasUp(0, ...servers);
    expect(await servers[0].readiness()).toBe(200);

    const latecomer = await aServerReading([replica]);
    expect(await whoAnswers(latecomer)).toBe("PRI");
    await replica.start();
    await mark({ NEW: replica, PRI: primary });
    await replicasUp(1, ...servers, latecomer);
    expect(await Promise.all([...servers, latecomer].map(whoAnswers))).toEqual(["NEW", "NEW", "NEW"]);
  });

  it.each([
    ["its connections are open", true],
    ["it has none yet", false],
  ])("one that goes silent while %s is passed over for the next", async (_, warm) => {
    await mark({ ONE: replica, TWO: spare, PRI: primary });
    const relay = await aRelayTo(replica);
    const server = await aServerReading([relay, spare], { PAGEBOUND_STATEMENT_TIMEOUT_MS: "1000" });
    const answers = () => Promise.all(range(1, 6).map(() => whoAnswers(server)));
    if (warm) await answers();
    relay.silent = true;

    expect(await answers()).toEqual(Array(6).fill("TWO"));
    relay.silent = false;
    await replicasUp(2, server);
    expect(new Set(await answers())).toEqual(new Set(["ONE", "TWO"]));
  });

  it("one that lags is left out until it catches up, also by a server that starts meanwhile", async () => {
    const strict = { PAGEBOUND_MAX_REPLICA_LAG_MS: "1500" };
    const lagOn = (server: Server) => server.gauge('replica_lag_seconds\\{replica="0"\\}');
    await replica.sql`select pg_wal_replay_resume()`;
    const server = await aServerReading([replica], strict);
    await mark({ OLD: replica, PRI: primary });
    await replicasUp(0, server);
    const latecomer = await aServerReading([replica], strict);

    expect([await whoAnswers(server), await whoAnswers(latecomer)]).toEqual(["PRI", "PRI"]);
    expect(await lagOn(server)).toBeGreaterThan(1.5);
    await replica.sql`select pg_wal_replay_resume()`;
    await replicasUp(1, server, latecomer);
    await eventually(async () => (await lagOn(server)) === 0);
  });

  it("one that is cut off from the primary lags, though it has replayed all it received", async () => {
    await spare.sql`select pg_wal_replay_resume()`;
    const server = await aServerReading([spare], { PAGEBOUND_MAX_REPLICA_LAG_MS: "1500" });
    await replicasUp(1, server);
    await spare.sql`alter system set primary_conninfo = ''`;
    await spare.sql`select pg_reload_conf()`;

    await eventually(async () => (await mark({ PRI: primary }), (await server.gauge("replicas_up")) === 0));
  });

  it("one that fails a query but still answers stays in use", async () => {
    const server = await aServerReading([replica]);
    const { reply, waiter, finish } = await aQueryBlockedOnReplica(server);
    await replica.sql`select pg_terminate_backend(${waiter})`;
    await finish("commit");

    expect((await reply).data).toEqual({ orders: { totalCount: 1 } });
    expect((await server.stop()).stderr).not.toContain("replica lost");
  });

  it("a query that replay cancels is answered by the primary", async () => {
    await replica.sql`alter system set max_standby_streaming_delay = 0`;
    await replica.sql`select pg_reload_conf()`;
    const { reply, finish } = await aQueryBlockedOnReplica(servers[0]);
    await finish("lock table order_lines; commit");

    const { data, errors } = await reply;
    expect({ data, errors }).toEqual({ data: { orders: { totalCount: 1 } } });
  });

  it("queries go on while the primary is down", async () => {
    await mark({ REP: replica, PRI: primary });
    await replicasUp(1, servers[1]);
    await primary.kill();

    expect([await whoAnswers(servers[1]), await servers[1].readiness()]).toEqual(["REP", 503]);
  });
});
