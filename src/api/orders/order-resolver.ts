import type { GraphQLResolveInfo } from "graphql";
import { Arg, Args, Ctx, FieldResolver, ID, Info, Query, Resolver, Root } from "type-graphql";
import type { ConnectionResult } from "../../engine/type-graphql/index.js";
import { customerConnection, orderConnection, orderLineConnection } from "./connections.js";
import { Customer } from "../customers/customer.js";
import type { Context } from "../context.js";
import { findByIdOr } from "../lookup.js";
import type { OrderLine } from "./order-line.js";
import { Order } from "./order.js";

@Resolver(() => Order)
export class OrderResolver {
  @Query(() => Order, { nullable: true, description: "An order by id; if that finds nothing, by number." })
  order(
    @Arg("id", () => ID, { nullable: true, description: "Its id." }) id: string | null,
    @Arg("number", () => String, { nullable: true, description: "Its number." }) number: string | null,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Order | null> {
    return findByIdOr("Order", id, ["number", number], (by) => orderConnection.find(context, by, { info }));
  }

  @Query(() => orderConnection.Connection, { description: "All the orders that the caller may see." })
  orders(
    @Args(() => orderConnection.Args) args: typeof orderConnection.$inferArgs,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): ConnectionResult<Order> {
    return orderConnection.resolve(context, args, { info });
  }

  @FieldResolver(() => Customer, {
    nullable: true,
    description: "Who placed it, archived or not. Null if unknown.",
  })
  customer(
    @Root() order: Order,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): Customer | null | Promise<Customer | null> {
    if (order.customer !== undefined) return order.customer;
    return customerConnection.find(context, { customerId: order.customerId }, { info });
  }

  @FieldResolver(() => orderLineConnection.Connection, {
    description: "Its lines, by line number unless sorted.",
  })
  orderLines(
    @Root() order: Order,
    @Args(() => orderLineConnection.Args) args: typeof orderLineConnection.$inferArgs,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): ConnectionResult<OrderLine> {
    return orderLineConnection.resolve(context, args, { parent: order, info });
  }
}

@Resolver(() => Customer)
export class CustomerOrdersResolver {
  @FieldResolver(() => orderConnection.Connection, { description: "Their orders." })
  orders(
    @Root() customer: Customer,
    @Args(() => orderConnection.Args) args: typeof orderConnection.$inferArgs,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): ConnectionResult<Order> {
    return orderConnection.resolve(context, args, { parent: customer, info });
  }
}
