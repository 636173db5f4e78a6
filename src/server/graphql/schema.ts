import { GraphQLError, isInterfaceType, isObjectType, type GraphQLSchema } from "graphql";
import "reflect-metadata";
import type { AuthChecker } from "type-graphql";
import { OrderChangeResolver } from "../../api/changes/order-changes.js";
import type { Context } from "../../api/context.js";
import { LabelResolver } from "../../api/labels.js";
import { CustomerMutations } from "../../api/mutations/customers.js";
import { OrderLineMutations } from "../../api/mutations/lines.js";
import { OrderMutations } from "../../api/mutations/orders.js";
import { ProductMutations } from "../../api/mutations/products.js";
import {
  CustomerOrdersResolver,
  CustomerResolver,
  OrderLineResolver,
  OrderResolver,
  ProductLinesResolver,
  ProductResolver,
  ViewerResolver,
} from "../../api/queries.js";
import { SummaryResolver } from "../../api/summary.js";
import { TotalsResolver } from "../../api/totals.js";
import { noEvents, SubscriptionResolver } from "../live/subscription-resolver.js";
import { buildSchema } from "./build-schema.js";
import type { Extensions } from "./context.js";
import { NodeResolver } from "./node-resolver.js";

const RESOLVERS = [
  NodeResolver,
  ViewerResolver,
  OrderResolver,
  OrderLineResolver,
  SummaryResolver,
  ProductLinesResolver,
  TotalsResolver,
  CustomerResolver,
  CustomerOrdersResolver,
  ProductResolver,
  LabelResolver,
  OrderChangeResolver,
  OrderMutations,
  OrderLineMutations,
  CustomerMutations,
  ProductMutations,
  SubscriptionResolver,
] as const;

/** The roles of an added query that names none. We cannot know whose rows it reads. */
const UNDECLARED = ["staff"];

/** For `@Authorized` on an application's own fields. */
const authChecker: AuthChecker<Context> = ({ context, info }, roles) => {
  if (roles.length === 0 || roles.includes(context.viewer.role)) return true;
  const mend = roles === UNDECLARED ? " Its resolver needs @Authorized() to serve customers." : "";
  const message = `${info.parentType.name}.${info.fieldName} is only for ${roles.join(" or ")}.${mend}`;
  throw new GraphQLError(message, { extensions: { code: "FORBIDDEN" } });
};

/** Pagebound's schema, with what an application adds to it. */
export function createSchema({ resolvers = [], globalMiddlewares = [] }: Extensions = {}): GraphQLSchema {
  const built = buildSchema({
    resolvers: [...RESOLVERS, ...resolvers],
    globalMiddlewares: [...globalMiddlewares],
    authChecker,
    defaultRoles: (target) => (RESOLVERS.some((own) => own === target) ? undefined : UNDECLARED),
    // type-graphql asks for one wherever there is a subscription.
    pubSub: { publish: noEvents, subscribe: noEvents },
  });
  for (const { name, extensions } of Object.values(built.getSubscriptionType()?.getFields() ?? {})) {
    if (!extensions.live)
      throw new Error(`startServer cannot add the subscription "${name}". Serve your own events separately.`);
  }
  // type-graphql has no way to describe the root types.
  for (const [root, description] of [
    [built.getQueryType(), "Reads. A list of any length is a Relay connection."],
    [built.getMutationType(), "Writes, for staff. All those of one operation are one transaction."],
    [built.getSubscriptionType(), "Live queries, which send their result again whenever it differs."],
  ] as const) {
    if (root) root.description = description;
  }
  return built;
}

/** Pagebound's own, as in schema.graphql. */
export const schema: GraphQLSchema = createSchema();

/** Whether Pagebound's own schema has this field, given as `Type.field`. */
export function isOwnField(coordinate: string): boolean {
  const [typeName = "", name = ""] = coordinate.split(".");
  const type = schema.getType(typeName);
  return (isObjectType(type) || isInterfaceType(type)) && name in type.getFields();
}
