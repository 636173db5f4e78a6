import type { GraphQLResolveInfo } from "graphql";
import { Arg, Args, Ctx, Extensions, ID, Info, Resolver, Subscription } from "type-graphql";
import { customerConnection, orderConnection, productConnection } from "../../api/connections.js";
import type { Context } from "../../api/context.js";
import { Customer, Order, Product } from "../../api/nodes.js";
import { CustomerResolver, OrderResolver, ProductResolver } from "../../api/queries.js";
import type { ConnectionResult } from "../../engine/type-graphql/index.js";
import type { RequestContext } from "../graphql/context.js";

const orderQueries = new OrderResolver();
const customerQueries = new CustomerResolver();
const productQueries = new ProductResolver();

/** A subscription is run as a query, again and again, so nothing ever asks its field for a stream of events. */
export function noEvents(): never {
  throw new Error("Pagebound's subscriptions have no events.");
}

/** A live query reads from the primary, as a replica may not yet have the change that the feed has just reported. */
function Live(query: string, type: () => object, nullable = false): MethodDecorator {
  const description = `The result of the query \`${query}\`, at once and whenever it differs.`;
  return (...method) => {
    Extensions({ live: true, primary: true })(...method);
    Subscription(type, { nullable, description, subscribe: noEvents })(...method);
  };
}

@Resolver()
export class SubscriptionResolver {
  @Live("order", () => Order, true)
  async order(
    @Arg("id", () => ID, { nullable: true, description: "Its id." }) id: string | null,
    @Arg("number", () => String, { nullable: true, description: "Its number." }) number: string | null,
    @Ctx() context: Context & RequestContext,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Order | null> {
    const order = await orderQueries.order(id, number, context, info);
    // An order that was found by its number gives way if one with the id appears.
    const { live } = context.pagebound;
    if (live && order && (id == null || id === order.id)) live.orderId = order.orderId;
    return order;
  }

  @Live("orders", () => orderConnection.Connection)
  orders(
    @Args(() => orderConnection.Args) args: typeof orderConnection.$inferArgs,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): ConnectionResult<Order> {
    return orderQueries.orders(args, context, info);
  }

  @Live("customer", () => Customer, true)
  customer(
    @Arg("id", () => ID, { nullable: true, description: "Their id." }) id: string | null,
    @Arg("handle", () => String, { nullable: true, description: "Their handle." }) handle: string | null,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Customer | null> {
    return customerQueries.customer(id, handle, context, info);
  }

  @Live("customers", () => customerConnection.Connection)
  customers(
    @Args(() => customerConnection.Args) args: typeof customerConnection.$inferArgs,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): ConnectionResult<Customer> {
    return customerQueries.customers(args, context, info);
  }

  @Live("product", () => Product, true)
  product(
    @Arg("id", () => ID, { nullable: true, description: "Its id." }) id: string | null,
    @Arg("sku", () => String, { nullable: true, description: "Its stock code." }) sku: string | null,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Product | null> {
    return productQueries.product(id, sku, context, info);
  }

  @Live("products", () => productConnection.Connection)
  products(
    @Args(() => productConnection.Args) args: typeof productConnection.$inferArgs,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): ConnectionResult<Product> {
    return productQueries.products(args, context, info);
  }
}
