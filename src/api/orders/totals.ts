import { sql } from "drizzle-orm";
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
import { MAX_PAGE_SIZE } from "../../engine/index.js";
import { badInput, Decimal, Optional, type ConnectionResult } from "../../engine/type-graphql/index.js";
import type { Context } from "../context.js";
import { orderConnection, orderLineConnection } from "./connections.js";
import type { Order } from "./order.js";
import { selectTotals, type Grouping, type Totals } from "./totals-statement.js";
import { checkedZone, explainUnknownZone } from "./totals-zone.js";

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
    "Net revenue: `amount`, less the orders' discounts and any tax that it includes. Shipping is not in it. " +
      "Null by PRODUCT or CATEGORY and with `lines`, where a group holds parts of orders.",
  )
  netAmount!: string | null;
}

@ArgsType()
class TotalsArgs {
  @Optional(() => OrderGrouping, "Without it, there is one row for each currency.") by?: Grouping | null;

  @Field(() => String, { description: "Where periods begin and end: UTC, or a name such as Europe/London." })
  timeZone: string = "UTC";

  @Field(() => Int, { description: `How many rows at most, up to ${MAX_PAGE_SIZE}.` }) first: number = 100;

  @Optional(() => Int, "In place of `first`, this many rows from the end, such as the latest periods.")
  last?: number | null;

  @Optional(() => Boolean, "Whether `first` or `last` counts the rows of each currency apart.")
  perCurrency?: boolean | null;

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
      "Periods come in time order, other groups largest amount first. Null only beside an error.",
  })
  async totals(
    @Root() orders: ConnectionResult<Order>,
    @Args(() => TotalsArgs) { by, timeZone, first, last, perCurrency, lines }: TotalsArgs,
    @Ctx() context: Context,
  ): Promise<OrderTotal[]> {
    const [limit, fromEnd] = [last ?? first, last != null];
    if (limit < 0 || limit > MAX_PAGE_SIZE)
      throw badInput(`${fromEnd ? "last" : "first"} must be from 0 to ${MAX_PAGE_SIZE}.`);
    const request = {
      by: by ?? null,
      timeZone: checkedZone(timeZone),
      limit,
      fromEnd,
      perCurrency: !!perCurrency,
    };
    const onlyLines = lines
      ? (orderLineConnection.where(context, lines, { skipUnset: true }) ?? sql`true`)
      : undefined;
    const rows = (await orders
      .aggregate((rows) => selectTotals(request, rows, onlyLines), JSON.stringify([request, lines]))
      .catch((error: unknown) => explainUnknownZone(timeZone, error))) as Totals[];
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
