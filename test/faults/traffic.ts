import type postgres from "postgres";
import { CreateOrderDocument, LinesDocument } from "../generated/operations.js";
import { lineNumbersOf, range } from "../support/builders.js";
import { aServerProcess, eventually, type Settings } from "../support/cli.js";
import { aClient, type Client } from "../support/client.js";
import { atEnd } from "../support/database.js";
import { walkBothWays, type Bounds } from "../support/walk.js";

export const LOST = "UNAVAILABLE: The connection to the database was lost. Try again shortly.";
export const TIMED_OUT = "TIMEOUT: The database did not finish within the statement timeout.";
export const LINE = { sku: "MUG", quantity: 1, unitPrice: "2.50" };

export type Server = Awaited<ReturnType<typeof aServer>>;

/** A server process and a client for it. */
export async function aServer({ url }: { url: string }, settings: Settings = {}) {
  const server = await aServerProcess({ DATABASE_URL: url, PAGEBOUND_LOG_LEVEL: "warn", ...settings });
  const client = aClient(server.url);
  return {
    ...server,
    ...client,
    readiness: async () => (await client.get("/readyz")).status,
    /** Waits until it is ready and answers queries, which use different pools. */
    recovery: () =>
      eventually(
        async () =>
          (await client.get("/readyz")).ok && (await client.errors("{ orders { totalCount } }")).length === 0,
        { seconds: 30 },
      ),
  };
}

/** Stores the product of LINE, and an order BIG of that many lines. */
export async function stock(sql: postgres.Sql, lines = 0) {
  await sql`
    with product as (insert into products (sku, name) values ('MUG', 'Mug') returning product_id),
    big as (insert into orders (number) values ('BIG') returning order_id)
    insert into order_lines (order_id, line_number, product_id, quantity, unit_price)
    select order_id, n, product_id, 1, 1 from product, big, generate_series(1, ${lines}::int) n`;
}

export const pagesOfBig = (client: () => Client) => async (bounds: Bounds) =>
  (await client().query(LinesDocument, { number: "BIG", ...bounds })).order!.orderLines;

export const walkBig = (client: Client, size: number) =>
  walkBothWays(
    pagesOfBig(() => client),
    size,
    ({ lineNumber }) => lineNumber,
  );

export const firstLinesOfBig = async (client: Client, first: number) =>
  lineNumbersOf(await pagesOfBig(() => client)({ first }));

let serial = 0;

/** Places an order of three lines, and gives its number once the server has acknowledged it. */
export async function placeOrder(client: Client) {
  const number = `W-${++serial}`;
  await client.query(CreateOrderDocument, { input: { number, lines: [LINE, LINE, LINE] } });
  return number;
}

export const NO_DAMAGE = { missing: [], partial: [] };

/** Which of these orders are not stored, and which of all that `placeOrder` stored are not whole. */
export async function damageTo(sql: postgres.Sql, acknowledged: string[]) {
  const stored = await sql`
    select number, total = 7.5
       and (select count(*) from order_lines where order_id = orders.order_id) = 3
       and (select sum(count) from order_line_buckets where order_id = orders.order_id) = 3 as whole
    from orders where number like 'W-%'`;
  const numbers = new Set(stored.map(({ number }) => number));
  return {
    missing: acknowledged.filter((number) => !numbers.has(number)),
    partial: stored.filter(({ whole }) => !whole).map(({ number }) => number),
  };
}

/** Workers that repeat `work`, each until it first fails or they are stopped. */
export function aLoad<Result>(workers: number, work: () => Promise<Result>) {
  const results: Result[] = [];
  const failures: string[] = [];
  let running = true;
  const ended = Promise.all(
    range(1, workers).map(async () => {
      try {
        while (running) results.push(await work());
      } catch (error) {
        const { code, message } = error as NodeJS.ErrnoException;
        failures.push(code ?? message);
      }
    }),
  );
  const stop = () => ((running = false), ended);
  atEnd(stop);
  return {
    results,
    failures,
    ended,
    stop,
    /** Waits for that many more results. */
    advance(count: number) {
      const goal = results.length + count;
      return eventually(() => {
        if (failures.length === workers) throw new Error(failures.join("\n"));
        return results.length >= goal;
      });
    },
  };
}
