import "reflect-metadata";
import type { GraphQLResolveInfo } from "graphql";
import { Ctx, Extensions, Field, ID, Info, ObjectType } from "type-graphql";
import { PageInfo } from "../../engine/type-graphql/index.js";
import type { Context } from "../context.js";
import { globalId } from "../global-id.js";
import { orderConnection } from "../orders/connections.js";
import { Order } from "../orders/order.js";
import { encodeCursor } from "./cursor.js";
import type { Changes } from "./feed.js";

@ObjectType({ description: "An order that was made, changed or deleted.", simpleResolvers: true })
class OrderChange {
  readonly #key: bigint;

  @Field(() => ID, { description: "The order's id." })
  readonly orderId: string;

  constructor(key: bigint) {
    this.#key = key;
    this.orderId = globalId("Order", key);
  }

  @Field(() => Order, {
    nullable: true,
    description: "As it now is. Null once it is deleted, or beside an error.",
  })
  order(@Ctx() context: Context, @Info() info: GraphQLResolveInfo): Promise<Order | null> {
    return orderConnection.find(context, { orderId: this.#key }, { info });
  }
}

@ObjectType({ description: "A change and its place in the feed.", simpleResolvers: true })
class OrderChangeEdge {
  @Field(() => String, { description: "Pass it as `after` to go on from this change." }) cursor!: string;
  @Field(() => OrderChange, { description: "The change." }) node!: OrderChange;
}

@ObjectType({
  description: "A page of the feed. Each order stands at its latest change.",
  simpleResolvers: true,
})
@Extensions({ connection: true })
export class OrderChangeConnection {
  @Field(() => [OrderChangeEdge], { description: "The changes, with their cursors." })
  readonly edges: OrderChangeEdge[];

  @Field(() => [OrderChange], { description: "The changes." })
  readonly nodes: OrderChange[];

  @Field(() => PageInfo, { description: "Its `endCursor` is set on an empty page too." })
  readonly pageInfo: PageInfo;

  @Field(() => Boolean, {
    description:
      "True if a restored backup undid changes that `after` had seen. The feed has begun again with this page, so drop your copy.",
  })
  readonly restarted: boolean;

  constructor({ start, changes, hasMore, restarted }: Changes) {
    this.edges = changes.map(({ orderId, position }) => ({
      cursor: encodeCursor({ ...start, position }),
      node: new OrderChange(orderId),
    }));
    this.nodes = this.edges.map(({ node }) => node);
    this.pageInfo = new PageInfo({
      hasNextPage: hasMore,
      hasPreviousPage: start.position > 0n,
      startCursor: this.edges[0]?.cursor ?? null,
      endCursor: this.edges.at(-1)?.cursor ?? encodeCursor(start),
    });
    this.restarted = restarted;
  }
}
