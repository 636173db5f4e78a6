import { inArray, sql } from "drizzle-orm";
import type { PgUpdateSetSource } from "drizzle-orm/pg-core";
import { Arg, Ctx, Field, ID, InputType, Mutation, ObjectType, Resolver } from "type-graphql";
import { z } from "zod";
import { Optional, type Edge } from "../connection/type-graphql/index.js";
import { customers } from "../db/tables.js";
import type { Context, Session } from "../graph/context.js";
import { alreadyTaken, notFound } from "../graph/errors.js";
import { requireKey } from "../graph/global-id.js";
import { checked, label } from "../graph/input.js";
import { customerConnection } from "./customer-connection.js";
import { Customer } from "./customer.js";

@InputType({ description: "A new customer." })
class CreateCustomerInput {
  @Field(() => String, { description: "A handle that no customer has." }) handle!: string;
  @Field(() => String, { description: "The name to show." }) name!: string;
  @Optional(() => String, "Where to write to them.") email?: string | null;
  @Optional(() => String, "Their country, in any spelling.") country?: string | null;
}

const newCustomer = z.object({
  handle: label,
  name: label,
  email: label.regex(/^[^\s@]+@[^\s@]+$/, "must be an email address").nullish(),
  country: label.nullish(),
});

@ObjectType({ description: "What createCustomer made." })
class CreateCustomerPayload {
  @Field(() => Customer, { description: "The new customer." }) customer!: Customer;
  @Field(() => customerConnection.Edge, { description: "Their edge in `customers`, in the default sort." })
  customerEdge!: Edge<Customer>;
}

@ObjectType({ description: "Customers after a change." })
class CustomersPayload {
  @Field(() => [Customer], { description: "In the order of `ids`." }) customers!: Customer[];
}

const IDS = { description: "The customers. If one is unknown, none is changed." };

@Resolver()
export class CustomerMutations {
  @Mutation(() => CreateCustomerPayload, { description: "Adds a customer, who starts as REGISTERED." })
  async createCustomer(
    @Arg("input", () => CreateCustomerInput, { description: "The customer." }) input: CreateCustomerInput,
    @Ctx() { db }: Context,
  ): Promise<CreateCustomerPayload> {
    const values = checked("input", newCustomer, input);
    const [row] = await db
      .insert(customers)
      .values(values)
      .onConflictDoNothing({ target: customers.handle })
      .returning();
    if (!row) throw alreadyTaken("input.handle", values.handle);
    const customer = Object.assign(new Customer(), row);
    return { customer, customerEdge: customerConnection.edge(customer) };
  }

  @Mutation(() => CustomersPayload, {
    description: "Makes REGISTERED customers ACTIVE. The rest stay as they are.",
  })
  authorizeCustomers(
    @Arg("ids", () => [ID], IDS) ids: string[],
    @Ctx() { db }: Context,
  ): Promise<CustomersPayload> {
    return updateCustomers(db, ids, { status: "ACTIVE" });
  }

  @Mutation(() => CustomersPayload, { description: "Takes customers out of `customers`. Their orders stay." })
  archiveCustomers(
    @Arg("ids", () => [ID], IDS) ids: string[],
    @Ctx() { db }: Context,
  ): Promise<CustomersPayload> {
    return updateCustomers(db, ids, { archivedAt: sql`coalesce(${customers.archivedAt}, now())` });
  }
}

async function updateCustomers(
  db: Session,
  ids: string[],
  change: PgUpdateSetSource<typeof customers>,
): Promise<CustomersPayload> {
  const keys = ids.map((id, index) => requireKey("Customer", id, `ids[${index}]`).customerId);
  const named = inArray(customers.customerId, keys);
  return db.transaction(async (tx) => {
    // Locks taken in key order cannot deadlock with another call's.
    await tx
      .select({ key: customers.customerId })
      .from(customers)
      .where(named)
      .orderBy(customers.customerId)
      .for("no key update");
    const rows = await tx.update(customers).set(change).where(named).returning();
    const byKey = new Map(rows.map((row) => [row.customerId, row]));
    return {
      customers: keys.map((key, index) => {
        if (!byKey.has(key)) throw notFound(`ids[${index}]`, "customer");
        return Object.assign(new Customer(), byKey.get(key));
      }),
    };
  });
}
