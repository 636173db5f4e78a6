import { sql, type SQL } from "drizzle-orm";
import {
  Args,
  ArgsType,
  Ctx,
  Extensions,
  Field,
  FieldResolver,
  Int,
  ObjectType,
  registerEnumType,
  Resolver,
  Root,
} from "type-graphql";
import { customers, orderLines, orders, products } from "../db/tables.js";
import { Decimal } from "../engine/type-graphql/index.js";
import { badInput, MAX_PAGE_SIZE, Optional } from "./arguments.js";
import { netAmount, orderConnection, orderLineConnection } from "./connections.js";
import type { Context } from "./context.js";
import { linesToSum } from "./line-sums.js";
import { keptPeriods, type OrderList } from "./period-sums.js";
import { checkedZone, explainUnknownZone } from "./time-zone.js";

const GROUPINGS: Readonly<Record<Grouping, string>> = {
  DAY: "The day on which it was placed.",
  WEEK: "The week in which it was placed, from Monday.",
  MONTH: "The month in which it was placed.",
  YEAR: "The year in which it was placed.",
  STATUS: "Its status.",
  CUSTOMER: "Its customer. Orders without one have a null key.",
  COUNTRY: "Its customer's country.",
  PRODUCT: "The product of each line. An order counts once under each of its products.",
  CATEGORY: "The category of each line's product. An order counts once under each of its categories.",
};

const OrderGrouping = Object.fromEntries(Object.keys(GROUPINGS).map((name) => [name, name]));
registerEnumType(OrderGrouping, {
  name: "OrderGrouping",
  description: "What `totals` groups orders by, beside their currency.",
  valuesConfig: Object.fromEntries(
    Object.entries(GROUPINGS).map(([name, description]) => [name, { description }]),
  ),
});

@ObjectType({ description: "The sums of one group of orders, in one currency.", simpleResolvers: true })
class OrderTotal {
  @Optional(
    () => String,
    "A period's first day as 2011-10-01, or a status, handle, country, SKU or category. Null for none.",
  )
  key!: string | null;

  @Optional(
    () => String,
    "What to show: a customer's or product's name, a period as 2011-W40, 2011-10 or 2011, or else the key.",
  )
  label!: string | null;

  @Optional(() => String, "Null for orders that have none.") currency!: string | null;
  @Field(() => Int, { description: "How many orders." }) orderCount!: number;

  @Field(() => Decimal, {
    description: "The sum of the lines' amounts, without the orders' own discount, shipping and tax.",
  })
  amount!: string;

  @Optional(
    () => Decimal,
    "Net revenue: the `amount` of the orders that are not cancelled, less their discounts and any tax that it includes. Shipping is not in it. " +
      "Null by PRODUCT or CATEGORY and with `lines`, where a group holds parts of orders.",
  )
  netAmount!: string | null;
}

@ArgsType()
class TotalsArgs {
  @Optional(() => OrderGrouping, "Without it, there is one row for each currency.") by?: Grouping | null;

  @Field(() => String, { description: "Where periods begin and end: UTC, or a name such as Europe/London." })
  timeZone: string = "UTC";

  @Optional(
    () => Int,
    `How many rows of each currency, up to ${MAX_PAGE_SIZE}. Without this or \`last\`, all the rows, or an error if there are more than that.`,
  )
  first?: number | null;

  @Optional(
    () => Int,
    "In place of `first`, this many rows of each currency from the end, such as the latest periods.",
  )
  last?: number | null;

  @Optional(
    () => orderLineConnection.Filter,
    "Adds up only these lines, and leaves out orders that have none.",
  )
  lines?: (typeof orderLineConnection.$inferArgs)["filter"];
}

@Resolver(() => orderConnection.Connection)
export class TotalsResolver {
  @Extensions({ cost: 400 })
  @FieldResolver(() => [OrderTotal], {
    nullable: true,
    description:
      "Sums over the orders that match the filter, on all pages. Currencies are never added together. " +
      "Periods come in time order. Other groups come currency by currency, largest amount first. Null only beside an error.",
  })
  async totals(
    @Root() orders: OrderList,
    @Args(() => TotalsArgs) { by, timeZone, first, last, lines }: TotalsArgs,
    @Ctx() context: Context,
  ): Promise<OrderTotal[]> {
    if (first != null && last != null) throw badInput("Give first or last, not both.");
    const [size, fromEnd] = [last ?? first, last != null];
    if (size != null && (size < 0 || size > MAX_PAGE_SIZE))
      throw badInput(`${fromEnd ? "last" : "first"} must be from 0 to ${MAX_PAGE_SIZE}.`);
    // One row more than is allowed shows that there are too many.
    const request = {
      by: by ?? null,
      timeZone: checkedZone(timeZone),
      limit: size ?? MAX_PAGE_SIZE + 1,
      fromEnd,
    };
    const onlyLines = lines
      ? (orderLineConnection.where(context, lines, { skipUnset: true }) ?? sql`true`)
      : undefined;
    const rows = await totalsOf(orders, context, request, onlyLines, JSON.stringify([request, lines])).catch(
      (error: unknown) => explainUnknownZone(timeZone, error),
    );
    if (rows.some(([, , , , , , place]) => place > MAX_PAGE_SIZE)) {
      throw badInput(
        `totals by ${by} has more than ${MAX_PAGE_SIZE} rows of one currency. Pass first or last to get some of them, or filter the orders, as by placedAt.`,
      );
    }
    return rows.map(([key, label, currency, orderCount, amount, netAmount]) => ({
      key,
      label,
      currency,
      orderCount,
      amount,
      netAmount,
    }));
  }
}

interface TotalsRequest {
  readonly by: Grouping | null;
  readonly timeZone: string;
  /** How many groups of each currency to keep, from the start of their order or from its end. */
  readonly limit: number;
  readonly fromEnd: boolean;
}

type Totals = readonly [
  key: string | null,
  label: string | null,
  currency: string | null,
  orderCount: number,
  amount: string,
  netAmount: string | null,
  /** Among the groups of its currency, from 1. */
  place: number,
];

/** How each period is labelled, for to_char. */
const PERIODS = { DAY: "YYYY-MM-DD", WEEK: 'IYYY-"W"IW', MONTH: "YYYY-MM", YEAR: "YYYY" };

/** Joins each order to its first lines and to the sums of its others. */
const SUMMED_LINES = sql`cross join lateral (
  select product_id, worth as amount from (${linesToSum(sql`${orderLines.orderId} = matched.order_id`)}) parts) lines`;

/** Each gives `key`, `label`, `currency`, `orders`, `amount` and `net` for the groups of `matched`. */
const GROUPS = {
  STATUS: () => ofOrders(sql`status`, sql`status::text`),
  CUSTOMER: () => ofCustomers(sql`handle`, sql`name`),
  COUNTRY: () => ofCustomers(sql`country`, sql`country`),
  PRODUCT: (lines: SQL) => sql`
    select sku as key, name as label, currency, orders, amount, net
    from (${ofLines(lines, sql`product_id`, sql``)}) sums join ${products} using (product_id)`,
  CATEGORY: (lines: SQL) => sql`
    select category as key, category as label, currency, orders, amount, net
    from (${ofLines(lines, sql`category`, sql`join ${products} using (product_id)`)}) sums`,
};

type Grouping = keyof typeof PERIODS | keyof typeof GROUPS;

/** Calls with one `key` share a statement. */
async function totalsOf(
  list: OrderList,
  context: Context,
  request: TotalsRequest,
  onlyLines: SQL | undefined,
  key: string,
): Promise<Totals[]> {
  const { by, timeZone } = request;
  const kept = isPeriod(by) && !onlyLines ? await keptPeriods(list, context, by, timeZone) : undefined;
  return (await list.aggregate((rows) => selectTotals(request, rows, onlyLines, kept), key)) as Totals[];
}

/** Selects `Totals` over the orders that `rows` holds for, and over only those of their lines that `onlyLines` holds for. */
function selectTotals(request: TotalsRequest, rows: SQL, onlyLines: SQL | undefined, kept?: SQL): SQL {
  const { by, timeZone, limit, fromEnd } = request;
  const lines = sql`(select order_id, product_id, amount from ${orderLines} where ${onlyLines ?? sql`true`}) lines`;
  const whole = sql`
    select order_id, customer_id, status, placed_at, currency, total, ${netAmount} as net
    from ${orders} where ${rows}`;
  // An order's discount and tax are not shared out among its lines, so a part of an order has no net amount.
  const inPart = sql`
    select order_id, customer_id, status, placed_at, currency, sum(amount) as total, null::numeric as net
    from (${whole}) whole join ${lines} using (order_id) group by 1, 2, 3, 4, 5`;
  const matched = onlyLines && by !== "PRODUCT" && by !== "CATEGORY" ? inPart : whole;

  const [groups, forwards, backwards] = isPeriod(by)
    ? [ofPeriods(by, timeZone, kept), sql`start, currency`, sql`start desc`]
    : [
        by
          ? GROUPS[by](onlyLines ? sql`join ${lines} using (order_id)` : SUMMED_LINES)
          : ofOrders(sql`1`, sql`null::text`),
        sql`currency, amount desc, key`,
        sql`amount, key desc`,
      ];
  return sql`
    with matched as not materialized (${matched})
    select key, label, currency, orders::int, amount, net, place::int
    from (select *, row_number() over (partition by currency order by ${fromEnd ? backwards : forwards}) as place
          from (${groups}) groups) placed
    where place <= ${limit} order by ${forwards}`;
}

function isPeriod(by: Grouping | null): by is keyof typeof PERIODS {
  return by !== null && by in PERIODS;
}

/** Cut on the zone's wall clock, so a day may be 23 or 25 hours long. */
function ofPeriods(unit: keyof typeof PERIODS, timeZone: string, kept: SQL | undefined): SQL {
  const read = sql`
    select date_trunc(${unit}::text, placed_at at time zone ${timeZone}::text) as start,
           currency, count(*) as orders, sum(total) as amount, sum(net) as net
    from matched group by 1, 2`;
  return sql`select to_char(start, 'YYYY-MM-DD') as key, to_char(start, ${PERIODS[unit]}::text) as label, * from (${kept ?? read}) sums`;
}

function ofOrders(group: SQL, key: SQL): SQL {
  return sql`
    select ${key} as key, ${key} as label, currency, count(*) as orders, sum(total) as amount, sum(net) as net
    from matched group by ${group}, currency`;
}

/** Grouping by customer first leaves few rows to join. */
function ofCustomers(key: SQL, label: SQL): SQL {
  return sql`
    select ${key} as key, ${label} as label, currency, sum(orders) as orders, sum(amount) as amount, sum(net) as net
    from (select customer_id, currency, count(*) as orders, sum(total) as amount, sum(net) as net from matched group by 1, 2) sums
    left join ${customers} using (customer_id) group by 1, 2, 3`;
}

/**
 * `lines` joins each order to its lines. A plain count(distinct) would sort all the lines, which takes twice as long. The
 * arrays take eight bytes for each line that is read, so the statement timeout bounds them.
 */
function ofLines(lines: SQL, group: SQL, join: SQL): SQL {
  return sql`
    select ${group}, currency, (select count(distinct key) from unnest(keys) key) as orders, amount, null::numeric as net
    from (select ${group}, currency, array_agg(order_id) as keys, sum(amount) as amount
          from matched ${lines} ${join} group by 1, 2) gathered`;
}
