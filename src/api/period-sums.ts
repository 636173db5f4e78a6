// Adds up the orders of each period from the sums that their marks keep, where that is less work than reading them.
import { sql, type SQL } from "drizzle-orm";
import { orders } from "../db/tables.js";
import { isSharded } from "../engine/index.js";
import type { ConnectionResult } from "../engine/type-graphql/index.js";
import { summedOrders, type orderConnection } from "./connections.js";
import type { Context } from "./context.js";
import type { Order } from "./nodes.js";

/** A list of orders, with its arguments if it has no parent. */
export type OrderList = ConnectionResult<Order> & { readonly args?: typeof orderConnection.$inferArgs };

/** One period's sums in one currency cost about as much as reading this many orders. */
const ORDERS_PER_PERIOD = 4000;
const MOST_PERIODS = 1000;

/** `start` is on the zone's wall clock. It is `isWhole` unless a change of clocks has its first minutes come twice. */
type Period = readonly [currency: string | null, start: string, lt: string, isWhole: boolean];

type Summed = ReturnType<typeof summedOrders.resolve>;
type Filter = NonNullable<(typeof summedOrders.$inferArgs)["filter"]>;

interface Cut {
  readonly unit: string;
  readonly timeZone: string;
  /** More periods than this are more work than their orders. */
  readonly most: number;
}

/** A SELECT of `start`, `currency`, `orders`, `amount` and `net`. Undefined if the orders should be read instead. */
export async function keptPeriods(
  list: OrderList,
  context: Context,
  unit: string,
  timeZone: string,
): Promise<SQL | undefined> {
  const { currency, placedAt, ...others } = list.args?.filter ?? {};
  const isMarked = list.args && Object.values(others).every((value) => value == null);
  if (!isMarked || context.viewer.role !== "staff" || isSharded(context.db)) return undefined;
  const most = Math.min(Math.floor((await list.totalCount()) / ORDERS_PER_PERIOD), MOST_PERIODS);
  if (most < 2) return undefined;
  // At several snapshots, an order whose date was being changed could count twice.
  const sums = await context.db.transaction(
    (db) => runningSums({ ...context, db }, { currency, placedAt }, { unit, timeZone, most }),
    { isolationLevel: "repeatable read" },
  );
  return (
    sums &&
    sql`select start, currency, orders - lag(orders, 1, 0) over periods as orders,
               amount - lag(amount, 1, 0) over periods as amount, net - lag(net, 1, 0) over periods as net
        from json_to_recordset(${JSON.stringify(sums)}::text::json)
          as running (start timestamp, currency text, orders bigint, amount numeric, net numeric)
        window periods as (partition by currency order by start)`
  );
}

/** The sums up to the end of each period. A range with one end is half the work of one with two. */
async function runningSums(context: Context, filter: Filter, cut: Cut): Promise<object[] | undefined> {
  const listOf = (filter: Filter): Summed => summedOrders.resolve(context, { filter });
  const periods = (await listOf(filter).aggregate((rows) => selectPeriods(rows, cut))) as Period[];
  if (periods.length > cut.most || periods.some(([, , , isWhole]) => !isWhole)) return undefined;
  return Promise.all(
    periods.map(async ([currency, start, lt]) => {
      const soFar = { currency: currency === null ? { isNull: true } : { eq: currency }, placedAt: { lt } };
      return {
        start,
        currency,
        ...(await listOf({ and: [soFar, { placedAt: filter.placedAt }] }).sums()),
      };
    }),
  );
}

/** The periods in which each currency has orders, one more than `most` at most. Each takes a seek to the currency's next order. */
function selectPeriods(rows: SQL, { unit, timeZone, most }: Cut): SQL {
  const zone = sql`${timeZone}::text`;
  const next = (where: SQL): SQL =>
    sql`(select currency, placed_at from ${orders} where ${rows} and ${where} order by currency, placed_at limit 1)`;
  const periodOf = (orders: SQL): SQL => sql`
    select currency, start, (start + ('1 ' || ${unit}::text)::interval) at time zone ${zone} as finish
    from (${orders} limit 1) first, date_trunc(${unit}::text, placed_at at time zone ${zone}) start`;
  const following = sql`
    ${next(sql`currency = last.money and placed_at >= last.finish`)} union all ${next(sql`currency > last.money`)} union all
    ${next(sql`currency is null and placed_at >= case when last.money is null then last.finish else '-infinity' end`)}`;
  return sql`
    with recursive periods (money, start, finish) as (
      ${periodOf(sql`select * from ${next(sql`true`)} earliest`)}
      union all select found.* from periods last, lateral (${periodOf(following)}) found)
    select money, to_json(start) #>> '{}', to_char(finish at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"'),
      start between '0002-01-01' and '9998-01-01' and not exists (
        select from unnest(array[start at time zone ${zone}, finish]) edge, unnest('{1 second, 1 hour}'::interval[]) step
        where (edge - step) at time zone ${zone} >= date_trunc(${unit}::text, edge at time zone ${zone}))
    from periods limit ${most + 1}`;
}
