import { isNull } from "drizzle-orm";
import { defineConnection } from "../connection/type-graphql/index.js";
import { customers } from "../db/tables.js";
import { customerText, holdsAll, searchFilter } from "../finding/search.js";
import { oneOf } from "../graph/enum-filter.js";
import { ofOwnCustomer } from "../graph/scopes.js";
import { Customer, CustomerStatus } from "./customer.js";

export const customerConnection = defineConnection({
  name: "Customer",
  node: () => Customer,
  table: customers,
  key: ["customerId"],
  sorts: { NAME: "name", COUNTRY: "country", CREATED_AT: "createdAt" },
  filters: {
    search: searchFilter("their name, handle or email", (words) => holdsAll(customerText, words)),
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
