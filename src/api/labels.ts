import { sql, type SQL } from "drizzle-orm";
import { Args, ArgsType, Ctx, Extensions, Int, Query, Resolver } from "type-graphql";
import { customers, products } from "../db/tables.js";
import { badInput, MAX_PAGE_SIZE, Optional } from "./arguments.js";
import { ofOwnCustomer, type Context, type PoolOrTransaction } from "./context.js";
import { folded, holdsAll, wordsOf } from "./search.js";

@ArgsType()
class LabelArgs {
  @Optional(
    () => String,
    "Words that each must hold, whatever their case or accents. One that is just this text comes first.",
  )
  search?: string | null;

  @Optional(
    () => Int,
    `How many at most, up to ${MAX_PAGE_SIZE}. Without it, all, or an error if there are more than that.`,
  )
  first?: number | null;
}

/** The categories, tags and countries that are in use, for a client to offer as choices. */
@Resolver()
export class LabelResolver {
  @Extensions({ cost: 100 })
  @Query(() => [String], { description: "The products' categories, in alphabetical order." })
  productCategories(@Args(() => LabelArgs) args: LabelArgs, @Ctx() { db }: Context): Promise<string[]> {
    return distinct(db, sql`${products.category} as label from ${products}`, args);
  }

  @Extensions({ cost: 100 })
  @Query(() => [String], { description: "The products' tags, in alphabetical order." })
  productTags(@Args(() => LabelArgs) args: LabelArgs, @Ctx() { db }: Context): Promise<string[]> {
    return distinct(db, sql`unnest(${products.tags}) as label from ${products}`, args);
  }

  @Extensions({ cost: 100 })
  @Query(() => [String], {
    description: "The countries of the customers that the caller may see, in alphabetical order.",
  })
  customerCountries(@Args(() => LabelArgs) args: LabelArgs, @Ctx() context: Context): Promise<string[]> {
    const visible = ofOwnCustomer(customers.customerId)(context) ?? sql`true`;
    return distinct(context.db, sql`${customers.country} as label from ${customers} where ${visible}`, args);
  }
}

async function distinct(db: PoolOrTransaction, labels: SQL, { search, first }: LabelArgs): Promise<string[]> {
  if (first != null && (first < 0 || first > MAX_PAGE_SIZE))
    throw badInput(`first must be from 0 to ${MAX_PAGE_SIZE}.`);
  const words = wordsOf(search ?? "");
  const text = folded(sql`label`);
  const rows = await db
    .select({ label: sql<string>`label` })
    .from(sql`(select distinct ${labels}) labels`)
    .where(holdsAll(text, words) ?? sql`label is not null`)
    .orderBy(sql`${text} <> ${folded(sql`${words.join(" ")}`)}, lower(label), label`)
    .limit(first ?? MAX_PAGE_SIZE + 1);
  if (rows.length > MAX_PAGE_SIZE)
    throw badInput(`There are more than ${MAX_PAGE_SIZE}. Pass first to get some of them, or search.`);
  return rows.map((row) => row.label);
}
