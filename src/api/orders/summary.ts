import { sql, type SQL } from "drizzle-orm";
import { Field, FieldResolver, Int, ObjectType, Resolver, Root } from "type-graphql";
import { Decimal, Optional, type ConnectionResult } from "../../engine/type-graphql/index.js";
import { products } from "../../db/tables.js";
import { linesToSum } from "../search/summed-lines.js";
import { orderLineConnection } from "./connections.js";
import type { OrderLine } from "./order-line.js";

@ObjectType({ description: "The lines whose products are in one category.", simpleResolvers: true })
class CategorySummary {
  @Optional(() => String, "Null for products that have none.") category!: string | null;
  @Field(() => Int, { description: "How many lines." }) count!: number;
  @Field(() => Decimal, { description: "The sum of their amounts." }) amount!: string;
}

@ObjectType({
  description: "Sums over the lines that match the filter, on all pages.",
  simpleResolvers: true,
})
class OrderLineSummary {
  @Field(() => Decimal, { description: "The sum of the quantities." }) quantity!: string;
  @Field(() => Decimal, { description: "The sum of the amounts." }) amount!: string;
  @Field(() => Int, { description: "How many different products." }) distinctProducts!: number;
  @Field(() => [CategorySummary], { description: "By category name, null last." })
  byCategory!: CategorySummary[];
}

type Sums = readonly [
  category: string | null,
  lines: number,
  quantity: string,
  amount: string,
  products: number,
];

/** The grand total, then a row for each category. Grouping by product first leaves few rows to join. */
function sums(rows: SQL): SQL {
  return sql`
    select category, coalesce(sum(lines), 0)::int, coalesce(sum(quantity), 0), coalesce(sum(amount), 0), count(*)::int
    from (select product_id, sum(lines) as lines, sum(units) as quantity, sum(worth) as amount
          from (${linesToSum(rows)}) parts group by product_id) by_product
    join ${products} using (product_id)
    group by rollup (category) order by grouping(category) desc, category`;
}

@Resolver(() => orderLineConnection.Connection)
export class SummaryResolver {
  @FieldResolver(() => OrderLineSummary, {
    nullable: true,
    description: "Sums over the lines that match the filter, on all pages. Null only beside an error.",
  })
  async summary(@Root() lines: ConnectionResult<OrderLine>): Promise<OrderLineSummary> {
    const [[, , quantity, amount, distinctProducts], ...categories] = (await lines.aggregate(sums)) as [
      Sums,
      ...Sums[],
    ];
    const byCategory = categories.map(([category, count, , amount]) => ({ category, count, amount }));
    return { quantity, amount, distinctProducts, byCategory };
  }
}
