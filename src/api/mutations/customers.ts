import { eq, sql } from "drizzle-orm";
import type { PgUpdateSetSource } from "drizzle-orm/pg-core";
import { Arg, Ctx, Field, ID, InputType, Mutation, ObjectType, Resolver } from "type-graphql";
import { z } from "zod";
import { customers } from "../../db/tables.js";
import { type Edge } from "../../engine/type-graphql/index.js";
import { Optional } from "../arguments.js";
import { customerConnection } from "../connections.js";
import type { Context, PoolOrTransaction } from "../context.js";
import { Customer } from "../nodes.js";
import { isIn, oneOrMany, pipelined, preparedStatement, type Given, type OneOrMany } from "../prepared.js";
import { conflict, inputError, notFound, refuseAny, refuseUnknown } from "./errors.js";
import { checked, idOf, label, storingCode, withoutRepeats } from "./input.js";
import { IfVersion, lockCustomers, type Version } from "./locks.js";

@InputType({ description: "A new customer." })
class CreateCustomerInput {
  @Field(() => String, { description: "A handle that no customer has." }) handle!: string;
  @Field(() => String, { description: "The name to show." }) name!: string;
  @Optional(() => String, "Where to write to them.") email?: string | null;
  @Optional(() => String, "Their country, in any spelling.") country?: string | null;
}

@InputType({
  description: "Changes to a customer. An absent field stays as it is, and a null one is cleared.",
})
class UpdateCustomerInput {
  @Optional(
    () => String,
    "A handle that no other customer has. Their tokens must then name it. Cannot be cleared.",
  )
  handle?: string | null;
  @Optional(() => String, "The name to show. Cannot be cleared.") name?: string | null;
  @Optional(() => String, "Where to write to them.") email?: string | null;
  @Optional(() => String, "Their country, in any spelling.") country?: string | null;
}

const newCustomer = z.object({
  handle: label,
  name: label,
  email: label.regex(/^[^\s@]+@[^\s@]+$/, "must be an email address").nullish(),
  country: label.nullish(),
});
const customerChanges = newCustomer.partial();
const customerId = idOf("Customer");
const customerIds = z.array(customerId);

@ObjectType({ description: "What createCustomer made." })
class CreateCustomerPayload {
  @Field(() => Customer, { description: "The new customer." }) customer!: Customer;
  @Field(() => customerConnection.Edge, { description: "Their edge in `customers`, in the default sort." })
  customerEdge!: Edge<Customer>;
}

@ObjectType({ description: "A customer after a change." })
class CustomerPayload {
  @Field(() => Customer, { description: "As they now are." }) customer!: Customer;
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
    const values = checked({ input: newCustomer }, { input }).input;
    const [row] = await storingCode(db, customers.handle, values.handle, (handle) =>
      insertCustomer(db, { ...values, handle }),
    );
    const customer = Object.assign(new Customer(), row);
    return { customer, customerEdge: customerConnection.edge(customer) };
  }

  @Mutation(() => CustomerPayload, { description: "Changes a customer, archived or not." })
  async updateCustomer(
    @Arg("id", () => ID, { description: "The customer." }) id: string,
    @Arg("input", () => UpdateCustomerInput, { description: "The changes." }) input: UpdateCustomerInput,
    @IfVersion("customer") ifVersion: Version,
    @Ctx() context: Context,
  ): Promise<CustomerPayload> {
    const { db } = context;
    const given = await withoutRepeats(input, customerChanges, ["Customer", id], (key) =>
      customerConnection.find(context, key),
    );
    const { id: key, input: changes } = checked(
      { id: customerId, input: customerChanges },
      { id, input: given },
    );
    const [, [row]] = await pipelined(
      ifVersion != null && lockCustomers(db, [key.customerId], ifVersion),
      storingCode(db, customers.handle, changes.handle, (handle) =>
        changeCustomer(db, { ...key, ...changes, handle }),
      ),
    );
    if (!row) throw inputError(notFound("id", "customer"));
    return { customer: Object.assign(new Customer(), row) };
  }

  @Mutation(() => CustomersPayload, {
    description: "Makes customers ACTIVE. CONFLICT if one is archived.",
  })
  async authorizeCustomers(
    @Arg("ids", () => [ID], IDS) ids: string[],
    @IfVersion("customer") ifVersion: Version,
    @Ctx() { db }: Context,
  ): Promise<CustomersPayload> {
    const payload = await updateCustomers(db, ids, ifVersion, authorize);
    // They would have access as soon as they were restored, which nobody had decided.
    refuseAny(
      payload.customers.flatMap(({ archivedAt }, index) =>
        archivedAt ? conflict(`ids[${index}]`, "names an archived customer. Restore them first") : [],
      ),
    );
    return payload;
  }

  @Mutation(() => CustomersPayload, { description: "Takes customers out of `customers`. Their orders stay." })
  archiveCustomers(
    @Arg("ids", () => [ID], IDS) ids: string[],
    @IfVersion("customer") ifVersion: Version,
    @Ctx() { db }: Context,
  ): Promise<CustomersPayload> {
    return updateCustomers(db, ids, ifVersion, archive);
  }

  @Mutation(() => CustomersPayload, { description: "Brings archived customers back into `customers`." })
  restoreCustomers(
    @Arg("ids", () => [ID], IDS) ids: string[],
    @IfVersion("customer") ifVersion: Version,
    @Ctx() { db }: Context,
  ): Promise<CustomersPayload> {
    return updateCustomers(db, ids, ifVersion, restore);
  }
}

type Row = typeof customers.$inferSelect;
type Change = (db: PoolOrTransaction, keys: OneOrMany) => Promise<Row[]>;

const insertCustomer = preparedStatement(customers, (db, values: Given<z.output<typeof newCustomer>>) =>
  db.insert(customers).values(values).returning(),
);

// The name is always there, to keep the SET from being empty.
const changeCustomer = preparedStatement(
  customers,
  (db, { customerId, ...changes }: Given<Partial<Row> & { customerId: bigint }>) =>
    db
      .update(customers)
      .set({ name: customers.name, ...changes })
      .where(eq(customers.customerId, customerId))
      .returning(),
);

const authorize = setting({ status: "ACTIVE" });
// Citus refuses a bare now() here.
const archive = setting({ archivedAt: sql`coalesce(${customers.archivedAt}, (select now()))` });
const restore = setting({ archivedAt: null });

function setting(columns: PgUpdateSetSource<typeof customers>): Change {
  return preparedStatement(customers, (db, keys: Given<OneOrMany>) =>
    db.update(customers).set(columns).where(isIn(customers.customerId, keys)).returning(),
  );
}

async function updateCustomers(
  db: PoolOrTransaction,
  ids: string[],
  ifVersion: Version,
  change: Change,
): Promise<CustomersPayload> {
  const keys = checked({ ids: customerIds }, { ids }).ids.map((key) => key.customerId);
  const [, rows] = await pipelined(lockCustomers(db, keys, ifVersion), change(db, oneOrMany(keys)));
  const byKey = new Map(rows.map((row) => [row.customerId, Object.assign(new Customer(), row)]));
  refuseUnknown("customer", keys, byKey.keys());
  return { customers: keys.flatMap((key) => byKey.get(key) ?? []) };
}
