// The resolvers of lookups and lists. Each hands its arguments to a connection.
import type { GraphQLResolveInfo } from "graphql";
import "reflect-metadata";
import {
  Arg,
  Args,
  Ctx,
  Field,
  FieldResolver,
  ID,
  Info,
  ObjectType,
  Query,
  Resolver,
  Root,
} from "type-graphql";
import { type ConnectionResult } from "../engine/type-graphql/index.js";
import { badInput } from "./arguments.js";
import {
  customerConnection,
  orderConnection,
  orderLineConnection,
  orderLineDetailConnection,
  productConnection,
} from "./connections.js";
import type { Context } from "./context.js";
import { keyInId, type NodeKey, type NodeType } from "./global-id.js";
import { Customer, Order, OrderLine, Product, type OrderLineDetail } from "./nodes.js";
import type { OrderList } from "./period-sums.js";
import type { LineList } from "./summary.js";

@ObjectType("Viewer", { description: "Whoever sent the request.", simpleResolvers: true })
class ViewerType {
  @Field(() => Boolean, { description: "Whether they may see every order, and change things." })
  isStaff!: boolean;
}

@Resolver()
export class ViewerResolver {
  @Query(() => ViewerType, { description: "The caller." })
  viewer(@Ctx() { viewer }: Context): ViewerType {
    return { isStaff: viewer.role === "staff" };
  }
}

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
  ): OrderList {
    return Object.assign(orderConnection.resolve(context, args, { info }), { args });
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
  ): LineList {
    return Object.assign(orderLineConnection.resolve(context, args, { parent: order, info }), { order });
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

@Resolver()
export class CustomerResolver {
  @Query(() => Customer, {
    nullable: true,
    description: "A customer by id; if that finds nothing, by handle.",
  })
  customer(
    @Arg("id", () => ID, { nullable: true, description: "Their id." }) id: string | null,
    @Arg("handle", () => String, { nullable: true, description: "Their handle." }) handle: string | null,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Customer | null> {
    return findByIdOr("Customer", id, ["handle", handle], (by) =>
      customerConnection.find(context, by, { info }),
    );
  }

  @Query(() => customerConnection.Connection, {
    description: "Customers, without the archived ones unless asked.",
  })
  customers(
    @Args(() => customerConnection.Args) args: typeof customerConnection.$inferArgs,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): ConnectionResult<Customer> {
    const filter = { ...args.filter, includeArchived: args.filter?.includeArchived ?? false };
    return customerConnection.resolve(context, { ...args, filter }, { info });
  }
}

@Resolver()
export class ProductResolver {
  @Query(() => Product, { nullable: true, description: "A product by id; if that finds nothing, by SKU." })
  product(
    @Arg("id", () => ID, { nullable: true, description: "Its id." }) id: string | null,
    @Arg("sku", () => String, { nullable: true, description: "Its stock code." }) sku: string | null,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Product | null> {
    return findByIdOr("Product", id, ["sku", sku], (by) => productConnection.find(context, by, { info }));
  }

  @Query(() => productConnection.Connection, { description: "The catalogue." })
  products(
    @Args(() => productConnection.Args) args: typeof productConnection.$inferArgs,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): ConnectionResult<Product> {
    return productConnection.resolve(context, args, { info });
  }
}

/** The rule of `order`, `customer` and `product`: by id, and if that finds nothing, by the name people use. */
async function findByIdOr<Type extends NodeType, Name extends string, Found>(
  type: Type,
  id: string | null | undefined,
  [name, value]: [Name, string | null | undefined],
  find: (by: NodeKey<Type> | Record<Name, string>) => Promise<Found | null>,
): Promise<Found | null> {
  if (id == null && value == null) throw badInput(`Give id or ${name}.`);
  const key = id == null ? undefined : keyInId(type, id);
  const found = key ? await find(key) : null;
  if (found || value == null) return found;
  const byName = (text: string): Promise<Found | null> => find({ [name]: text } as Record<Name, string>);
  // New names are stored trimmed, but older ones and those of plain SQL may not be.
  return (await byName(value)) ?? (value === value.trim() ? null : byName(value.trim()));
}
