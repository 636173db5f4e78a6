import type { CustomerFilter, CustomerRowFragment, CustomerSortField } from "../generated/operations.js";
import { ordersOfPath } from "../orders/paths.js";
import { containing, ifAny, oneOf } from "../table/conditions.js";
import type { TableDefinition } from "../table/definition.js";
import type { FilterValues } from "../table/view.js";
import { Badge, CUSTOMER_STATUSES } from "../ui/badge.js";
import { Clipped } from "../ui/clipped.js";
import { day } from "../ui/format.js";

export const CUSTOMERS: TableDefinition<CustomerRowFragment, CustomerSortField> = {
  noun: "customer",
  pageSize: 25,
  sort: { field: "NAME", direction: "ASC" },
  columns: [
    {
      label: "Name",
      kind: "wide",
      sort: "NAME",
      cell: ({ name, handle }) => <Clipped text={name} to={ordersOfPath(handle)} />,
    },
    { label: "Handle", kind: "short", cell: ({ handle }) => <Clipped text={handle} /> },
    { label: "Email", kind: "text", cell: ({ email }) => <Clipped text={email} /> },
    { label: "Country", kind: "code", sort: "COUNTRY", cell: ({ country }) => <Clipped text={country} /> },
    { label: "Registered", kind: "short", sort: "CREATED_AT", cell: ({ createdAt }) => day(createdAt) },
    {
      label: "Status",
      kind: "long",
      cell: ({ status, archivedAt }) => <Badge status={archivedAt ? "ARCHIVED" : status} />,
    },
  ],
  filters: [
    { name: "name", label: "Name", input: "text" },
    { name: "email", label: "Email", input: "text" },
    { name: "country", label: "Country", input: "text" },
    { name: "status", label: "Status", input: CUSTOMER_STATUSES },
    { name: "archived", label: "Archived", input: { shown: "Shown" }, unset: "Hidden" },
  ],
};

export function customerFilterOf(values: FilterValues): CustomerFilter | undefined {
  return ifAny({
    name: containing(values.name),
    email: containing(values.email),
    country: containing(values.country),
    status: oneOf(CUSTOMER_STATUSES, values.status),
    includeArchived: values.archived ? true : undefined,
  });
}
