import { sql, type SQL } from "drizzle-orm";
import { Field, FieldResolver, Int, ObjectType, Resolver, Root } from "type-graphql";
import { orders, products } from "../db/tables.js";
import { Decimal, type ConnectionResult } from "../engine/type-graphql/index.js";
import { Optional } from "./arguments.js";
import { orderLineConnection } from "./connections.js";
import { linesToSum } from "./line-sums.js";
import type { Order, OrderLine } from "./nodes.js";

@ObjectType({ description: "The lines whose orders are in one currency.", simpleResolvers: true })
class CurrencySummary {
  @Optional(() => String, "Null for orders that have none.") currency!: string | null;
  @Field(() => Int, { description: "How many lines." }) count!: number;
  @Field(() => Decimal, { description: "The sum of their amounts." }) amount!: string;
}

@ObjectType({
  description: "The lines in one currency whose products are in one category.",
  simpleResolvers: true,
})
class CategorySummary extends CurrencySummary {
  @Optional(() => String, "Null for products that have none.") category!: string | null;
}

@ObjectType({
  description: "Sums over the lines that match the filter, on all pages.",
  simpleResolvers: true,
})
class OrderLineSummary {
  @Field(() => Decimal, { description: "The sum of the quantities." }) quantity!: string;

  @Optional(
    () => Decimal,
    "The sum of the amounts. Null if they are in several currencies: see `byCurrency`.",
  )
  amount!: string | null;

  @Field(() => Int, { description: "How many different products." }) distinctProducts!: number;
  @Field(() => [CurrencySummary], { description: "By currency, null last." }) byCurrency!: CurrencySummary[];

  @Field(() => [CategorySummary], { description: "By category name and then by currency, null last." })
  byCategory!: CategorySummary[];
}

/** A list of lines, with their order if it is the list's parent. */
export type LineList = ConnectionResult<OrderLine> & { readonly order?: Order };

type Sums = readonly [
  of: "all" | "currency" | "category",
  category: string | null,
  currency: string | null,
  lines: number,
  quantity: string,
  amount: string,
  products: number,
];

/** A row for all the lines, then the rows of the currencies and of the categories. Grouping first leaves few rows to join. */
function sums(rows: SQL, inOneOrder: boolean): SQL {
  // One order's currency is known already, and a join might look it up for each line.
  const currencies = inOneOrder
    ? sql`cross join (select null::text as currency) unread`
    : sql`left join ${orders} using (order_id)`;
  return sql`
    select case grouping(category, currency) when 0 then 'category' when 2 then 'currency' else 'all' end,
           category, currency, coalesce(sum(lines), 0)::int, coalesce(sum(quantity), 0), coalesce(sum(amount), 0),
           count(distinct product_id)::int
    from (select product_id, currency, sum(lines) as lines, sum(units) as quantity, sum(worth) as amount
          from (${linesToSum(rows)}) parts ${currencies} group by 1, 2) by_product
    join ${products} using (product_id)
    group by rollup (currency, category) order by 1, 2, 3`;
}

@Resolver(() => orderLineConnection.Connection)
export class SummaryResolver {
  @FieldResolver(() => OrderLineSummary, {
    nullable: true,
    description: "Sums over the lines that match the filter, on all pages. Null only beside an error.",
  })
  async summary(@Root() lines: LineList): Promise<OrderLineSummary> {
    const { order } = lines;
    const [[, , , , quantity, amount, distinctProducts], ...groups] = (await lines.aggregate(
      (rows) => sums(rows, !!order),
      `summary ${!!order}`,
    )) as [Sums, ...Sums[]];
    const by = (wanted: Sums[0]): CategorySummary[] =>
      groups
        .filter(([of]) => of === wanted)
        .map(([, category, currency, count, , amount]) => ({
          category,
          currency: order ? order.currency : currency,
          count,
          amount,
        }));
    const byCurrency = by("currency");
    return {
      quantity,
      amount: byCurrency.length > 1 ? null : amount,
      distinctProducts,
      byCurrency,
      byCategory: by("category"),
    };
  }
}
