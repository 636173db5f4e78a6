import "reflect-metadata";
import { Field, ObjectType } from "type-graphql";
import { globalId } from "../global-id.js";
import { Node } from "../node.js";

@ObjectType({
  description: "A named fact about a line, such as its batch.",
  implements: Node,
  simpleResolvers: true,
})
export class OrderLineDetail implements Node {
  readonly orderId!: bigint;
  readonly lineNumber!: number;
  readonly position!: number;
  #id?: string;

  get id(): string {
    return (this.#id ??= globalId("OrderLineDetail", this.orderId, this.lineNumber, this.position));
  }

  @Field(() => String, { description: "What the fact is." })
  readonly name!: string;

  @Field(() => String, { description: "What it says." })
  readonly value!: string;
}
