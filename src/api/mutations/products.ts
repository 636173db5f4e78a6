import { and, eq, exists } from "drizzle-orm";
import { Arg, Ctx, Field, ID, InputType, Mutation, ObjectType, Resolver } from "type-graphql";
import { z } from "zod";
import { orderLines, products } from "../../db/tables.js";
import { isSharded } from "../../engine/index.js";
import { type Edge } from "../../engine/type-graphql/index.js";
import { Optional } from "../arguments.js";
import { productConnection } from "../connections.js";
import type { Context, PoolOrTransaction } from "../context.js";
import { Product } from "../nodes.js";
import { isIn, oneOrMany, pipelined, preparedStatement, type Given, type OneOrMany } from "../prepared.js";
import { conflict, inputError, notFound, refuseAny, refuseUnknown } from "./errors.js";
import { checked, clearsTo, idOf, label, storingCode, withoutRepeats } from "./input.js";
import { IfVersion, lockProducts, lockProductsToDelete, type Version } from "./locks.js";
import { DeletePayload } from "./payloads.js";

@InputType({ description: "A new product." })
class CreateProductInput {
  @Field(() => String, { description: "A stock code that no product has." }) sku!: string;
  @Field(() => String, { description: "Its name in the catalogue." }) name!: string;
  @Optional(() => String, "The group that summaries count it under.") category?: string | null;
  @Optional(() => [String], "Free labels. Each is kept once.") tags?: string[] | null;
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
  tags: clearsTo(
    z.array(label).transform((tags) => [...new Set(tags)]),
    [],
  ),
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
      insertProduct(db, { ...values, sku }),
    );
    const product = Object.assign(new Product(), row);
    return { product, productEdge: productConnection.edge(product) };
  }

  @Mutation(() => ProductPayload, { description: "Changes a product, for the lines that name it too." })
  async updateProduct(
    @Arg("id", () => ID, { description: "The product." }) id: string,
    @Arg("input", () => UpdateProductInput, { description: "The changes." }) input: UpdateProductInput,
    @IfVersion("product") ifVersion: Version,
    @Ctx() context: Context,
  ): Promise<ProductPayload> {
    const { db } = context;
    const given = await withoutRepeats(input, productChanges, ["Product", id], (key) =>
      productConnection.find(context, key),
    );
    const { id: key, input: changes } = checked(
      { id: productId, input: productChanges },
      { id, input: given },
    );
    const [, [row]] = await pipelined(
      ifVersion != null && lockProducts(db, [key.productId], ifVersion),
      storingCode(db, products.sku, changes.sku, (sku) => changeProduct(db, { ...key, ...changes, sku })),
    );
    if (!row) throw inputError(notFound("id", "product"));
    return { product: Object.assign(new Product(), row) };
  }

  @Mutation(() => DeletePayload, { description: "Deletes products. CONFLICT while a line names one." })
  async deleteProducts(
    @Arg("ids", () => [ID], { description: "The products. All are deleted, or none." }) ids: string[],
    @IfVersion("product") ifVersion: Version,
    @Ctx() { db }: Context,
  ): Promise<DeletePayload> {
    const keys = checked({ ids: productIds }, { ids }).ids.map((key) => key.productId);
    await pipelined(
      lockProductsToDelete(db, keys, ifVersion).then((locked) => refuseUnknown("product", keys, locked)),
      refuseUsed(db, keys),
      deleteRows(db, oneOrMany(keys)),
    );
    return { deletedIds: [...new Set(ids)] };
  }
}

type Row = typeof products.$inferSelect;

const insertProduct = preparedStatement(products, (db, values: Given<z.output<typeof newProduct>>) =>
  db.insert(products).values(values).returning(),
);

// The name is always there, to keep the SET from being empty.
const changeProduct = preparedStatement(
  products,
  (db, { productId, ...changes }: Given<Partial<Row> & { productId: bigint }>) =>
    db
      .update(products)
      .set({ name: products.name, ...changes })
      .where(eq(products.productId, productId))
      .returning(),
);

const selectUsed = preparedStatement<OneOrMany, { key: bigint }[]>(
  { key: products.productId },
  (db, keys) => {
    const itsLines = db.select().from(orderLines).where(eq(orderLines.productId, products.productId));
    return isSharded(db)
      ? db
          .selectDistinct({ key: orderLines.productId })
          .from(orderLines)
          .where(isIn(orderLines.productId, keys))
      : db
          .select({ key: products.productId })
          .from(products)
          .where(and(isIn(products.productId, keys), exists(itsLines)));
  },
);

const deleteRows = preparedStatement(products, (db, keys: Given<OneOrMany>) =>
  db.delete(products).where(isIn(products.productId, keys)),
);

async function refuseUsed(db: PoolOrTransaction, keys: bigint[]): Promise<void> {
  const used = new Set((await selectUsed(db, oneOrMany(keys))).map(({ key }) => key));
  refuseAny(
    keys.flatMap((key, index) =>
      used.has(key) ? conflict(`ids[${index}]`, "names a product that is on an order line") : [],
    ),
  );
}
