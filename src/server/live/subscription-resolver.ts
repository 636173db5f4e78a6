import type { GraphQLResolveInfo } from "graphql";
import { Arg, Args, Ctx, Extensions, ID, Info, Resolver, Subscription } from "type-graphql";
import { orderConnection } from "../../api/connections.js";
import type { Context } from "../../api/context.js";
import { Order } from "../../api/nodes.js";
import { OrderResolver } from "../../api/queries.js";
import type { ConnectionResult } from "../../engine/type-graphql/index.js";
import type { RequestContext } from "../graphql/context.js";

const queries = new OrderResolver();

/** A subscription is run as a query, again and again, so nothing ever asks its field for a stream of events. */
export function noEvents(): never {
  throw new Error("Pagebound's subscriptions have no events.");
}

/** These read from the primary, as a replica may not yet have the change that the feed has just reported. */
@Resolver()
export class SubscriptionResolver {
  @Subscription(() => Order, {
    nullable: true,
    description: "The result of the query `order`, at once and whenever it differs.",
    subscribe: noEvents,
  })
  @Extensions({ live: true, primary: true })
  async order(
    @Arg("id", () => ID, { nullable: true, description: "Its id." }) id: string | null,
    @Arg("number", () => String, { nullable: true, description: "Its number." }) number: string | null,
    @Ctx() context: Context & RequestContext,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Order | null> {
    const order = await queries.order(id, number, context, info);
    // An order that was found by its number gives way if one with the id appears.
    const { live } = context.pagebound;
    if (live && order && (id == null || id === order.id)) live.orderId = order.orderId;
    return order;
  }

  @Subscription(() => orderConnection.Connection, {
    description: "The result of the query `orders`, at once and whenever it differs.",
    subscribe: noEvents,
  })
  @Extensions({ live: true, primary: true })
  orders(
    @Args(() => orderConnection.Args) args: typeof orderConnection.$inferArgs,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): ConnectionResult<Order> {
    return queries.orders(args, context, info);
  }
}
