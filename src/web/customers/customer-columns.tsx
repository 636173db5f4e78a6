import type { Values } from "../form/definition.js";
import type { CustomerFilter, CustomerRowFragment, CustomerSortField } from "../generated/operations.js";
import { containing, ifAny, oneOf } from "../list/conditions.js";
import type { ListDefinition } from "../list/definition.js";
import { pathTo } from "../paths.js";
import { Badge, CUSTOMER_STATUSES } from "../ui/badge.js";
import { Clipped } from "../ui/clipped.js";
import { day } from "../ui/format.js";

export const CUSTOMERS: ListDefinition<CustomerRowFragment, CustomerSortField> = {
  noun: "customer",
  pageSize: 25,
  sort: { field: "NAME", direction: "ASC" },
  columns: [
    {
      label: "Name",
      kind: "wide",
      sort: "NAME",
      cell: ({ name, handle }) => <Clipped text={name} to={pathTo("customers", handle)} />,
    },
    { label: "Handle", kind: "short", cell: ({ handle }) => <Clipped text={handle} /> },
    { label: "Email", kind: "text", cell: ({ email }) => <Clipped text={email} /> },
    {
      label: "Country",
      kind: "code",
      sort: "COUNTRY",
      isOptional: true,
      cell: ({ country }) => <Clipped text={country} />,
    },
    { label: "Registered", kind: "short", sort: "CREATED_AT", cell: ({ createdAt }) => day(createdAt) },
    {
      label: "Status",
      kind: "long",
      cell: ({ status, archivedAt }) => <Badge status={archivedAt ? "ARCHIVED" : status} />,
    },
  ],
  searches: "Name, handle or email",
  filters: [
    { name: "country", label: "Country", input: "text" },
    { name: "status", label: "Status", input: CUSTOMER_STATUSES },
    { name: "archived", label: "Archived", input: { shown: "Shown" }, unset: "Hidden" },
    { name: "name", label: "Name", input: "text", onlyWhenSet: true },
    { name: "email", label: "Email", input: "text", onlyWhenSet: true },
  ],
};

export function customerFilterOf(values: Values): CustomerFilter | undefined {
  return ifAny({
    search: values.search,
    name: containing(values.name),
    email: containing(values.email),
    country: containing(values.country),
    status: oneOf(CUSTOMER_STATUSES, values.status),
    includeArchived: values.archived ? true : undefined,
  });
}
