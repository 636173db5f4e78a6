import { and, eq, exists, inArray } from "drizzle-orm";
import { Arg, Ctx, Field, ID, InputType, Mutation, ObjectType, Resolver } from "type-graphql";
import { z } from "zod";
import { isSharded } from "../connection/index.js";
import { Optional, type Edge } from "../connection/type-graphql/index.js";
import { orderLines, products } from "../db/tables.js";
import { storingCode } from "../graph/codes.js";
import type { Context } from "../graph/context.js";
import { inputError, notFound, refuseAny, rowsOfIds } from "../graph/errors.js";
import { checked, clearsTo, idOf, label } from "../graph/input.js";
import { DeletePayload } from "../graph/payloads.js";
import { productConnection } from "../orders/connections.js";
import { Product } from "./product.js";

@InputType({ description: "A new product." })
class CreateProductInput {
  @Field(() => String, { description: "A stock code that no product has." }) sku!: string;
  @Field(() => String, { description: "Its name in the catalogue." }) name!: string;
  @Optional(() => String, "The group that summaries count it under.") category?: string | null;
  @Optional(() => [String], "Free labels.") tags?: string[] | null;
}

@InputType({
  description: "Changes to a product. An absent field stays as it is, and a null one is cleared.",
})
class UpdateProductInput {
  @Optional(() => String, "A stock code that no other product has. Cannot be cleared.") sku?: string | null;
  @Optional(() => String, "Its name in the catalogue. Cannot be cleared.") name?: string | null;
  @Optional(() => String, "The group that summaries count it under.") category?: string | null;
  @Optional(() => [String], "Free labels, in place of those it has.") tags?: string[] | null;
}

const newProduct = z.object({
  sku: label,
  name: label,
  category: label.nullish(),
  tags: clearsTo(z.array(label), []),
});
const productChanges = newProduct.partial();
const productId = idOf("Product");
const productIds = z.array(productId);

@ObjectType({ description: "What createProduct made." })
class CreateProductPayload {
  @Field(() => Product, { description: "The new product." }) product!: Product;
  @Field(() => productConnection.Edge, { description: "Its edge in `products`, in the default sort." })
  productEdge!: Edge<Product>;
}

@ObjectType({ description: "A product after a change." })
class ProductPayload {
  @Field(() => Product, { description: "As it now is." }) product!: Product;
}

@Resolver()
export class ProductMutations {
  @Mutation(() => CreateProductPayload, { description: "Adds a product to the catalogue." })
  async createProduct(
    @Arg("input", () => CreateProductInput, { description: "The product." }) input: CreateProductInput,
    @Ctx() { db }: Context,
  ): Promise<CreateProductPayload> {
    const values = checked({ input: newProduct }, { input }).input;
    const [row] = await storingCode(db, products.sku, values.sku, (sku) =>
      db
        .insert(products)
        .values({ ...values, sku })
        .returning(),
    );
    const product = Object.assign(new Product(), row);
    return { product, productEdge: productConnection.edge(product) };
  }

  @Mutation(() => ProductPayload, { description: "Changes a product, for the lines that name it too." })
  async updateProduct(
    @Arg("id", () => ID, { description: "The product." }) id: string,
    @Arg("input", () => UpdateProductInput, { description: "The changes." }) input: UpdateProductInput,
    @Ctx() { db }: Context,
  ): Promise<ProductPayload> {
    const { id: key, input: changes } = checked({ id: productId, input: productChanges }, { id, input });
    // Drizzle leaves out what is undefined, so the name is always there to keep the SET from being empty.
    const [row] = await storingCode(db, products.sku, changes.sku, (sku) =>
      db
        .update(products)
        .set({ ...changes, sku, name: changes.name ?? products.name })
        .where(eq(products.productId, key.productId))
        .returning(),
    );
    if (!row) throw inputError(notFound("id", "product"));
    return { product: Object.assign(new Product(), row) };
  }

  @Mutation(() => DeletePayload, { description: "Deletes products. CONFLICT while a line names one." })
  async deleteProducts(
    @Arg("ids", () => [ID], { description: "The products. All are deleted, or none." }) ids: string[],
    @Ctx() { db }: Context,
  ): Promise<DeletePayload> {
    const keys = checked({ ids: productIds }, { ids }).ids.map((key) => key.productId);
    const named = inArray(products.productId, keys);
    const keyColumn = { key: products.productId };
    // The lock waits for writers of new lines, which the next statement then sees.
    const locked = await db
      .select(keyColumn)
      .from(products)
      .where(named)
      .orderBy(products.productId)
      .for("update");
    rowsOfIds("product", keys, locked, ({ key }) => key);

    const itsLines = db.select().from(orderLines).where(eq(orderLines.productId, products.productId));
    const used = isSharded(db)
      ? db
          .selectDistinct({ key: orderLines.productId })
          .from(orderLines)
          .where(inArray(orderLines.productId, keys))
      : db
          .select(keyColumn)
          .from(products)
          .where(and(named, exists(itsLines)));
    const inUse = new Set((await used).map(({ key }) => key));
    refuseAny(
      keys.flatMap((key, index) =>
        inUse.has(key)
          ? { code: "CONFLICT", path: `ids[${index}]`, message: "names a product that is on an order line" }
          : [],
      ),
    );
    await db.delete(products).where(named);
    return { deletedIds: [...new Set(ids)] };
  }
}
