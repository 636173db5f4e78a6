import { sql, type SQL } from "drizzle-orm";
import { Args, ArgsType, Ctx, Extensions, Field, Int, Query, Resolver } from "type-graphql";
import { z } from "zod";
import { MAX_PAGE_SIZE } from "../../engine/index.js";
import { Optional } from "../../engine/type-graphql/index.js";
import { products } from "../../db/tables.js";
import type { Context, PoolOrTransaction } from "../context.js";
import { checked, text } from "../input.js";

const RANGE = `must be from 0 to ${MAX_PAGE_SIZE}`;
const check = { search: text.nullish(), first: z.int().min(0, RANGE).max(MAX_PAGE_SIZE, RANGE) };

@ArgsType()
class LabelArgs {
  @Optional(() => String, "Text that each must hold, in any case. One that is just this text comes first.")
  search?: string | null;

  @Field(() => Int, { description: `How many at most, up to ${MAX_PAGE_SIZE}.` }) first: number = 100;
}

/** The categories and tags that are in use, for a client to offer as choices. */
@Resolver()
export class LabelResolver {
  @Extensions({ cost: 100 })
  @Query(() => [String], { description: "The products' categories, in alphabetical order." })
  productCategories(@Args(() => LabelArgs) args: LabelArgs, @Ctx() { db }: Context): Promise<string[]> {
    return distinct(db, sql`${products.category}`, args);
  }

  @Extensions({ cost: 100 })
  @Query(() => [String], { description: "The products' tags, in alphabetical order." })
  productTags(@Args(() => LabelArgs) args: LabelArgs, @Ctx() { db }: Context): Promise<string[]> {
    return distinct(db, sql`unnest(${products.tags})`, args);
  }
}

async function distinct(db: PoolOrTransaction, label: SQL, args: LabelArgs): Promise<string[]> {
  const { search, first } = checked(check, { search: args.search, first: args.first });
  const wanted = sql`lower(${search ?? ""}::text)`;
  const rows = await db
    .select({ label: sql<string>`label` })
    .from(sql`(select distinct ${label} as label from ${products}) labels`)
    .where(sql`strpos(lower(label), ${wanted}) > 0`)
    .orderBy(sql`lower(label) <> ${wanted}, lower(label), label`)
    .limit(first);
  return rows.map((row) => row.label);
}
