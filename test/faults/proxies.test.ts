import { describe, expect, it } from "@jest/globals";
import { connect } from "../../src/db/connect.js";
import { databaseFailure } from "../../src/db/failure.js";
import { AddOrderLinesDocument, OrderChangesDocument } from "../generated/operations.js";
import { anApi } from "../support/api.js";
import { anOrder, range } from "../support/builders.js";
import { eventually } from "../support/cli.js";
import { aDatabase, atEnd, type TestDatabase } from "../support/database.js";
import { aProxyTo, type ProxyTraits } from "./proxy.js";
import { TIMED_OUT } from "./traffic.js";

const database = await aDatabase();

async function aPoolThrough(traits: ProxyTraits, query = "", through: TestDatabase = database) {
  const warnings: string[] = [];
  const { url } = await aProxyTo(through, traits);
  const onWarning = (warning: string) => warnings.push(warning);
  const { $client: sql } = await connect(url + query, { size: 1, statementTimeoutMs: 1500, onWarning });
  atEnd(() => sql.end({ timeout: 0 }));
  return { sql, warnings };
}

const setOn = ({ sql }: TestDatabase, setting: string) =>
  sql.unsafe(`alter database ${sql.options.database} set ${setting}`);

describe("behind a proxy with a cancel key of its own", () => {
  it.each<[ProxyTraits, string, boolean, string]>([
    [{ passes: "all" }, "", true, "1500ms"],
    [{ passes: "options" }, "&options=-c%20jit%3Doff", true, "1500ms"],
    [{ passes: "none" }, "", false, "0"],
    [{ passes: "none", renamesStatements: true }, "", true, "0"],
    [{ passes: "none" }, "&pgbouncer=false", true, "0"],
    [{ passes: "none" }, "&prepare=true", true, "0"],
    [{ passes: "all" }, "&pgbouncer=true", false, "0"],
    [{ passes: "all" }, "&prepare=false", false, "1500ms"],
  ])(
    "that is %j, with '%s', prepared is %s and the session's timeout %s",
    async (traits, query, prepared, timeout) => {
      const { sql, warnings } = await aPoolThrough(traits, query);
      const session = await sql`
      select exists (table pg_prepared_statements) as prepared, current_setting('statement_timeout') as timeout`;
      const transaction = await sql.begin((tx) => tx`show statement_timeout`);

      expect([session, transaction, warnings]).toEqual([
        [{ prepared, timeout }],
        [{ statement_timeout: "1500ms" }],
        [],
      ]);
    },
  );
});

describe("a statement past its timeout", () => {
  const sleepers = () =>
    database.sql`select from pg_stat_activity where query ~ '^select pg_sleep.600' and state = 'active'`;

  it.each<ProxyTraits>([{ passes: "all", dropsCancels: true }, { passes: "none" }])(
    "stops behind %j",
    async (traits) => {
      const { sql, warnings } = await aPoolThrough(traits);

      expect(await sql`select pg_sleep(600)`.catch(databaseFailure)).toMatchObject({ code: "TIMEOUT" });
      await eventually(async () => (await sleepers()).length === 0, { seconds: 30 });
      expect(warnings).toEqual([]);
    },
  );

  it("stops when it is prepared, and waits for a table's lock behind a pooler", async () => {
    const proxy = await aProxyTo(database, { passes: "none", renamesStatements: true });
    const settings = { PAGEBOUND_POOL_SIZE: "1", PAGEBOUND_STATEMENT_TIMEOUT_MS: "1500" };
    const api = await anApi(settings, { ...database, ...proxy });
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

  it("is warned of at start-up where nothing would stop it, until the role has a timeout", async () => {
    const own = await aDatabase();
    const traits = { passes: "none", dropsCancels: true } as const;
    const { log } = await anApi({}, { ...own, ...(await aProxyTo(own, traits)) });
    await eventually(() => log.join().includes("a query that times out goes on running"), { seconds: 30 });

    await setOn(own, "statement_timeout = 1500");
    expect((await aPoolThrough(traits, "", own)).warnings).toEqual([]);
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
