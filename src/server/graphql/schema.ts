import "reflect-metadata";
import type { GraphQLSchema } from "graphql";
import { OrderChangeResolver } from "../../changes/order-change-resolver.js";
import { CustomerMutations } from "../../customers/customer-mutations.js";
import { CustomerResolver } from "../../customers/customer-resolver.js";
import { ViewerResolver } from "../../graph/viewer-resolver.js";
import { OrderLineMutations } from "../../orders/order-line-mutations.js";
import { OrderLineResolver, ProductLinesResolver } from "../../orders/order-line-resolver.js";
import { OrderMutations } from "../../orders/order-mutations.js";
import { CustomerOrdersResolver, OrderResolver } from "../../orders/order-resolver.js";
import { SummaryResolver } from "../../orders/summary.js";
import { TotalsResolver } from "../../orders/totals.js";
import { ProductMutations } from "../../products/product-mutations.js";
import { ProductResolver } from "../../products/product-resolver.js";
import { buildSchema } from "./build-schema.js";
import { NodeResolver } from "./node-resolver.js";

export const schema: GraphQLSchema = buildSchema({
  resolvers: [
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
    OrderChangeResolver,
    OrderMutations,
    OrderLineMutations,
    CustomerMutations,
    ProductMutations,
  ],
});

// type-graphql has no way to describe the root types.
for (const [root, description] of [
  [schema.getQueryType(), "Reads. Every list is a Relay connection."],
  [schema.getMutationType(), "Writes, for staff. All those of one operation are one transaction."],
] as const) {
  if (root) root.description = description;
}
