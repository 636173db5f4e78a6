import { Arg, Ctx, Field, InputType, Mutation, ObjectType, Resolver } from "type-graphql";
import { z } from "zod";
import { Optional, type Edge } from "../connection/type-graphql/index.js";
import { products } from "../db/tables.js";
import type { Context } from "../graph/context.js";
import { alreadyTaken } from "../graph/errors.js";
import { checked, label } from "../graph/input.js";
import { productConnection } from "./product-connection.js";
import { Product } from "./product.js";

@InputType({ description: "A new product." })
class CreateProductInput {
  @Field(() => String, { description: "A stock code that no product has." }) sku!: string;
  @Field(() => String, { description: "Its name in the catalogue." }) name!: string;
  @Optional(() => String, "The group that summaries count it under.") category?: string | null;
  @Optional(() => [String], "Free labels.") tags?: string[] | null;
}

const newProduct = z.object({
  sku: label,
  name: label,
  category: label.nullish(),
  tags: z.array(label).nullish(),
});

@ObjectType({ description: "What createProduct made." })
class CreateProductPayload {
  @Field(() => Product, { description: "The new product." }) product!: Product;
  @Field(() => productConnection.Edge, { description: "Its edge in `products`, in the default sort." })
  productEdge!: Edge<Product>;
}

@Resolver()
export class ProductMutations {
  @Mutation(() => CreateProductPayload, { description: "Adds a product to the catalogue." })
  async createProduct(
    @Arg("input", () => CreateProductInput, { description: "The product." }) input: CreateProductInput,
    @Ctx() { db }: Context,
  ): Promise<CreateProductPayload> {
    const values = checked("input", newProduct, input);
    const [row] = await db
      .insert(products)
      .values({ ...values, tags: values.tags ?? [] })
      .onConflictDoNothing({ target: products.sku })
      .returning();
    if (!row) throw alreadyTaken("input.sku", values.sku);
    const product = Object.assign(new Product(), row);
    return { product, productEdge: productConnection.edge(product) };
  }
}
