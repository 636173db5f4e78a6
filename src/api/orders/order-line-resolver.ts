import type { GraphQLResolveInfo } from "graphql";
import { Args, Ctx, FieldResolver, Info, Query, Resolver, Root } from "type-graphql";
import type { ConnectionResult } from "../../engine/type-graphql/index.js";
import type { Context } from "../context.js";
import {
  orderConnection,
  orderLineConnection,
  orderLineDetailConnection,
  productConnection,
} from "./connections.js";
import { Product } from "../products/product.js";
import type { OrderLineDetail } from "./order-line-detail.js";
import { OrderLine } from "./order-line.js";
import { Order } from "./order.js";

@Resolver(() => OrderLine)
export class OrderLineResolver {
  @Query(() => orderLineConnection.Connection, {
    description: "The lines of all the orders that the caller may see, order by order unless sorted.",
  })
  orderLines(
    @Args(() => orderLineConnection.Args) args: typeof orderLineConnection.$inferArgs,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): ConnectionResult<OrderLine> {
    return orderLineConnection.resolve(context, args, { info });
  }

  @FieldResolver(() => Order, { description: "The order that it is in." })
  order(
    @Root() line: OrderLine,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Order | null> {
    return orderConnection.find(context, { orderId: line.orderId }, { info });
  }

  @FieldResolver(() => Product, { description: "What was ordered." })
  product(
    @Root() line: OrderLine,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): Product | Promise<Product | null> {
    return line.product ?? productConnection.find(context, { productId: line.productId }, { info });
  }

  @FieldResolver(() => orderLineDetailConnection.Connection, {
    description: "Its details, in the order given.",
  })
  details(
    @Root() line: OrderLine,
    @Args(() => orderLineDetailConnection.Args) args: typeof orderLineDetailConnection.$inferArgs,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): ConnectionResult<OrderLineDetail> {
    return orderLineDetailConnection.resolve(context, args, { parent: line, info });
  }
}

@Resolver(() => Product)
export class ProductLinesResolver {
  @FieldResolver(() => orderLineConnection.Connection, {
    description: "Its lines in all the orders that the caller may see, order by order unless sorted.",
  })
  orderLines(
    @Root() product: Product,
    @Args(() => orderLineConnection.Args) args: typeof orderLineConnection.$inferArgs,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): ConnectionResult<OrderLine> {
    return orderLineConnection.resolve(context, args, { parent: product, by: ["productId"], info });
  }
}
