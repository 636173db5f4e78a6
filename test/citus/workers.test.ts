import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { anOrder, range } from "../support/builders.js";
import { administer, workersOf } from "../support/citus.js";
import { eventually, runCli } from "../support/cli.js";

const api = await anApi();
const name = api.sql.options.database;
const orders: Awaited<ReturnType<typeof anOrder>>[] = [];
while (orders.length < 12) orders.push(await anOrder(api, { lines: 3 }));
const worker = (await workersOf(api.database.url)).at(-1)!;
const { hostname, port } = new URL(worker);

const count = (id: string) => `{ order(id: "${id}") { orderLines { totalCount } } }`;
const add = ({ id, product }: (typeof orders)[0]) =>
  `mutation { addOrderLines(orderId: "${id}", lines: [{ sku: "${product.sku}", quantity: 1, unitPrice: "1" }]) { order { id } } }`;

async function ordersOnWorker() {
  const found = await Promise.all(
    orders.map(
      ({ key }) => api.sql`
      select from pg_dist_shard_placement where shardid = get_shard_id_for_distribution_column('orders', ${key}::bigint)
      and nodename = ${hostname} and nodeport = ${port}`,
    ),
  );
  return orders.filter((_, index) => found[index]!.length > 0);
}

it("answers UNAVAILABLE for what needs a worker that is away, serves the rest, and recovers", async () => {
  const away = await ordersOnWorker();
  const near = orders.find((order) => !away.includes(order))!;
  const admin = Object.assign(new URL(worker), { pathname: new URL(process.env.CITUS_URL!).pathname }).href;
  const allow = (allowed: boolean) =>
    administer(admin, undefined, `alter database ${name} allow_connections ${allowed}`);
  const needIt = [
    count(away[0]!.id),
    add(away[0]!),
    "{ orders { nodes { id } } }",
    "{ orderLines { nodes { id } } }",
    "{ orderChanges { nodes { orderId } } }",
  ];
  await api.query(needIt[2]!);

  await allow(false);
  try {
    await administer(
      admin,
      undefined,
      `select pg_terminate_backend(pid, 10000) from pg_stat_activity where datname = '${name}'`,
    );
    for (const query of [...needIt, ...needIt]) {
      const { data, errors } = await api.send(query);
      expect([query, JSON.stringify(data), errors?.[0]?.extensions?.code]).toEqual([
        query,
        expect.not.stringContaining("["),
        "UNAVAILABLE",
      ]);
    }
    expect((await api.get("/lines.csv")).status).toBe(503);
    expect(await api.query(count(near.id))).toEqual({ order: { orderLines: { totalCount: 3 } } });
  } finally {
    await allow(true);
  }

  await eventually(async () => (await api.errors(needIt[2]!)).length === 0);
  expect(await api.query("{ orders { totalCount } orderLines { totalCount } }")).toEqual({
    orders: { totalCount: 12 },
    orderLines: { totalCount: 36 },
  });
});

it("loses no acknowledged write while shards move", async () => {
  let [moving, acknowledged] = [true, 0];
  const writers = range(0, 2).map(async (start) => {
    for (let turn = start; moving; turn++) {
      const errors = await api.errors(add(orders[turn % orders.length]!));
      if (errors.length === 0) acknowledged++;
      else expect(errors).toEqual([expect.stringMatching(/^(ABORTED|TIMEOUT)/)]);
    }
  });

  await administer(api.database.url, undefined, `select citus_drain_node('${hostname}', ${port})`).finally(
    () => (moving = false),
  );
  await Promise.all(writers);

  expect([await ordersOnWorker(), acknowledged > 0]).toEqual([[], true]);
  expect(await api.query("{ orderLines { totalCount } }")).toEqual({
    orderLines: { totalCount: 36 + acknowledged },
  });
  expect(await runCli(["check"], { DATABASE_URL: api.database.url })).toMatchObject({ code: 0 });
});
