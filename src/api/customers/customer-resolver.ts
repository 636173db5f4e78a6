import type { GraphQLResolveInfo } from "graphql";
import { Arg, Args, Ctx, ID, Info, Query, Resolver } from "type-graphql";
import type { ConnectionResult } from "../../engine/type-graphql/index.js";
import type { Context } from "../context.js";
import { findByIdOr } from "../lookup.js";
import { customerConnection } from "../orders/connections.js";
import { Customer } from "./customer.js";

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
