import "reflect-metadata";
import { Field, Int, ObjectType, registerEnumType } from "type-graphql";
import { DateTime, Optional } from "../../engine/type-graphql/index.js";
import { globalId } from "../global-id.js";
import { Node } from "../node.js";

export const CustomerStatus = { REGISTERED: "REGISTERED", ACTIVE: "ACTIVE" } as const;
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

  @Field(() => Int, { description: "Rises with every change to them. Pass it as `ifVersion`." })
  readonly version!: number;
}
