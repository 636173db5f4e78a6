import type { GraphQLResolveInfo } from "graphql";
import { Arg, Args, Ctx, ID, Info, Query, Resolver } from "type-graphql";
import type { ConnectionResult } from "../../engine/type-graphql/index.js";
import type { Context } from "../context.js";
import { findByIdOr } from "../lookup.js";
import { productConnection } from "../orders/connections.js";
import { Product } from "./product.js";

@Resolver()
export class ProductResolver {
  @Query(() => Product, { nullable: true, description: "A product by id; if that finds nothing, by SKU." })
  product(
    @Arg("id", () => ID, { nullable: true, description: "Its id." }) id: string | null,
    @Arg("sku", () => String, { nullable: true, description: "Its stock code." }) sku: string | null,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Product | null> {
    return findByIdOr("Product", id, ["sku", sku], (by) => productConnection.find(context, by, { info }));
  }

  @Query(() => productConnection.Connection, { description: "The catalogue." })
  products(
    @Args(() => productConnection.Args) args: typeof productConnection.$inferArgs,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): ConnectionResult<Product> {
    return productConnection.resolve(context, args, { info });
  }
}
