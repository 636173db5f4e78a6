import "reflect-metadata";
import { Field, Int, ObjectType } from "type-graphql";
import { Optional } from "../../engine/type-graphql/index.js";
import { globalId } from "../global-id.js";
import { Node } from "../node.js";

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

  @Field(() => Int, { description: "Rises with every change to it. Pass it as `ifVersion`." })
  readonly version!: number;
}
