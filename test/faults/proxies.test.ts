import { describe, expect, it } from "@jest/globals";
import { connect } from "../../src/db/connect.js";
import { databaseFailure } from "../../src/db/failure.js";
import { guarded } from "../../src/db/guarded.js";
import { AddOrderLinesDocument, OrderChangesDocument } from "../generated/operations.js";
import { anApi } from "../support/api.js";
import { anOrder, range } from "../support/builders.js";
import { aDatabase, atEnd, type TestDatabase } from "../support/database.js";
import { aProxyTo, type ProxyTraits } from "./proxy.js";
import { TIMED_OUT } from "./traffic.js";

const database = await aDatabase();

async function aPoolThrough(traits: ProxyTraits, query = "") {
  const { url } = await aProxyTo(database, traits);
  const db = await connect(url + query, { size: 1, statementTimeoutMs: 1500 });
  atEnd(() => db.$client.end({ timeout: 0 }));
  const { $client } = guarded(db);
  return (text: string) => $client.unsafe(text, [], { prepare: true, simple: false });
}

const setOn = ({ sql }: TestDatabase, setting: string) =>
  sql.unsafe(`alter database ${sql.options.database} set ${setting}`);

it.each<[ProxyTraits, string, boolean]>([
  [{ passes: "all" }, "", false],
  [{ passes: "none" }, "", false],
  [{ passes: "none" }, "&pgbouncer=false", true],
  [{ passes: "none" }, "&prepare=true", true],
])(
  "behind a proxy that is %j, with '%s', a statement has our timeout, and prepared is %s",
  async (traits, query, prepared) => {
    const run = await aPoolThrough(traits, query);

    expect(
      await run(
        "select exists (table pg_prepared_statements) as prepared, current_setting('statement_timeout') as timeout",
      ),
    ).toEqual([{ prepared, timeout: "1500ms" }]);
  },
);

describe("a statement past its timeout", () => {
  const sleepers = () =>
    database.sql`select from pg_stat_activity where query ~ '^select pg_sleep.600' and state = 'active'`;

  it("stops behind a proxy that passes on neither settings nor cancel requests", async () => {
    const run = await aPoolThrough({ passes: "none", dropsCancels: true });

    expect(await run("select pg_sleep(600)").catch(databaseFailure)).toMatchObject({ code: "TIMEOUT" });
    expect(await sleepers()).toHaveLength(0);
  });

  it("stops when it is prepared, and waits for a table's lock behind a pooler", async () => {
    const proxy = await aProxyTo(database, { passes: "none" });
    const settings = { PAGEBOUND_POOL_SIZE: "1", PAGEBOUND_STATEMENT_TIMEOUT_MS: "1500" };
    const api = await anApi(settings, { ...database, url: `${proxy.url}&prepare=true` });
    const read = () => api.errors("{ products { nodes { sku } } }");
    await read();

    await database.sql.begin(async (tx) => {
      await tx`lock table products`;
      expect(await read()).toEqual([TIMED_OUT]);
      expect(await tx`select from pg_locks where relation = 'products'::regclass and not granted`).toEqual(
        [],
      );
    });
    expect(await read()).toEqual([]);
  });
});

describe.each(["repeatable read", "serializable"])("where the default isolation is %s", (level) => {
  it.each<[string, ProxyTraits?]>([
    ["directly", undefined],
    ["through a pooler", { passes: "none" }],
  ])("eight clients add lines to one order and poll the feed, %s", async (_, traits) => {
    const strict = await aDatabase();
    await setOn(strict, `default_transaction_isolation = '${level}'`);
    const api = await anApi(
      { PAGEBOUND_POOL_SIZE: "8" },
      { ...strict, ...(traits && (await aProxyTo(strict, traits))) },
    );
    const order = await anOrder(api);
    const addition = { orderId: order.id, lines: [{ sku: order.product.sku, quantity: 1, unitPrice: "1" }] };
    const errors: string[] = [];
    await Promise.all(
      range(1, 8).map(async () => {
        for (let round = 0; round < 10; round++) {
          errors.push(...(await api.errors(AddOrderLinesDocument, addition)));
          errors.push(...(await api.errors(OrderChangesDocument, {})));
        }
      }),
    );

    expect(errors).toEqual([]);
    expect(await order.lineNumbers({ first: 100 })).toEqual(range(1, 80));
  });
});
