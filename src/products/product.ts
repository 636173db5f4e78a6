import "reflect-metadata";
import { Field, ObjectType } from "type-graphql";
import { defineConnection } from "../connection/define-connection.js";
import { Optional } from "../connection/graphql/optional.js";
import { products } from "../db/tables.js";
import { globalId } from "../graph/global-id.js";
import { Node } from "../graph/node.js";

@ObjectType({ description: "Something that can be ordered.", implements: Node, simpleResolvers: true })
export class Product implements Node {
  readonly productId!: bigint;
  #id?: string;

  get id(): string {
    return (this.#id ??= globalId("Product", this.productId));
  }

  @Field(() => String, { description: "The stock code. Unique." })
  readonly sku!: string;

  @Field(() => String, { description: "Its name in the catalogue." })
  readonly name!: string;

  @Optional(() => String, "The group that summaries count it under.")
  readonly category!: string | null;

  @Field(() => [String], { description: "Free labels." })
  readonly tags!: string[];
}

export const productConnection = defineConnection({
  name: "Product",
  node: () => Product,
  table: products,
  key: ["productId"],
  sorts: { SKU: "sku", NAME: "name", CATEGORY: "category" },
  filters: { sku: "sku", name: "name", category: "category", tags: "tags" },
  columnsFor: { id: [] },
});
