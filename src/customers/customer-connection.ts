import { isNull, type SQL } from "drizzle-orm";
import { defineConnection } from "../connection/type-graphql/index.js";
import { customers } from "../db/tables.js";
import { customerText, holds, holdsAll, searchFilter } from "../finding/search.js";
import { textFilter } from "../finding/text-filter.js";
import { oneOf } from "../graph/enum-filter.js";
import { ofOwnCustomer } from "../graph/scopes.js";
import { Customer, CustomerStatus } from "./customer.js";

const mayHold = (part: string): SQL => holds(customerText, part);

export const customerConnection = defineConnection({
  name: "Customer",
  node: () => Customer,
  table: customers,
  key: ["customerId"],
  sorts: { NAME: "name", COUNTRY: "country", CREATED_AT: "createdAt" },
  filters: {
    search: searchFilter("their name, handle or email", (words) => holdsAll(customerText, words)),
    handle: textFilter(customers.handle, mayHold),
    name: textFilter(customers.name, mayHold),
    email: textFilter(customers.email, mayHold),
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
  marks: [{}, { where: isNull(customers.archivedAt) }],
  columnsFor: { id: [], orders: [] },
});
