import "reflect-metadata";
import { isNull } from "drizzle-orm";
import { Field, ObjectType, registerEnumType } from "type-graphql";
import { defineConnection } from "../connection/define-connection.js";
import { DateTime } from "../connection/graphql/date-time.js";
import { Optional } from "../connection/graphql/optional.js";
import { customers } from "../db/tables.js";
import { oneOf } from "../graph/enum-filter.js";
import { globalId } from "../graph/global-id.js";
import { Node } from "../graph/node.js";
import { ofOwnCustomer } from "../graph/scopes.js";

const CustomerStatus = { REGISTERED: "REGISTERED", ACTIVE: "ACTIVE" } as const;
registerEnumType(CustomerStatus, {
  name: "CustomerStatus",
  description: "REGISTERED awaits authorization. ACTIVE may read their own orders.",
});

@ObjectType({ description: "Someone who places orders.", implements: Node, simpleResolvers: true })
export class Customer implements Node {
  readonly customerId!: bigint;
  #id?: string;

  get id(): string {
    return (this.#id ??= globalId("Customer", this.customerId));
  }

  @Field(() => String, { description: "Unique. The subject of the customer's token." })
  readonly handle!: string;

  @Field(() => String, { description: "The name to show." })
  readonly name!: string;

  @Optional(() => String, "Where to write to them.")
  readonly email!: string | null;

  @Optional(() => String, "As it was given.")
  readonly country!: string | null;

  @Field(() => CustomerStatus, { description: "Whether they have been authorized." })
  readonly status!: keyof typeof CustomerStatus;

  @Field(() => DateTime, { description: "When they registered." })
  readonly createdAt!: string;

  @Optional(() => DateTime, "When they were archived, if they were.")
  readonly archivedAt!: string | null;
}

export const customerConnection = defineConnection({
  name: "Customer",
  node: () => Customer,
  table: customers,
  key: ["customerId"],
  sorts: { NAME: "name", COUNTRY: "country", CREATED_AT: "createdAt" },
  filters: {
    handle: "handle",
    name: "name",
    email: "email",
    country: "country",
    status: oneOf(customers.status, CustomerStatus),
    includeArchived: {
      type: () => Boolean,
      description:
        "Unless this says otherwise, `customers` leaves archived ones out, and a filter on orders keeps them.",
      where: (include: boolean) => (include ? undefined : isNull(customers.archivedAt)),
    },
  },
  scope: ofOwnCustomer(customers.customerId),
  columnsFor: { id: [], orders: [] },
});
