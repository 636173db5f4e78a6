import type { ReactNode } from "react";
import { personalVar, useIsStaff } from "../api/session.js";
import type { Values } from "../form/definition.js";
import {
  CustomersDocument,
  type CustomerFilter,
  type CustomerRowFragment,
  type CustomerSortField,
} from "../generated/operations.js";
import { containing, ifAny, oneOf, type ListDefinition } from "../list/definition.js";
import { List } from "../list/list.js";
import type { Ticking } from "../list/ticks.js";
import { useView } from "../list/view.js";
import { pathTo } from "../subject.js";
import { Action } from "../ui/dialog.js";
import { day } from "../ui/format.js";
import { Badge, Clipped, CUSTOMER_STATUSES, Heading } from "../ui/text.js";
import { AuthorizeForm, awaitsAuthorization, CustomerForm } from "./customer-forms.js";

const CUSTOMERS: ListDefinition<CustomerRowFragment, CustomerSortField> = {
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

function customerFilterOf(values: Values): CustomerFilter | undefined {
  return ifAny({
    search: values.search,
    name: containing(values.name),
    email: containing(values.email),
    country: containing(values.country),
    status: oneOf(CUSTOMER_STATUSES, values.status),
    includeArchived: values.archived ? true : undefined,
  });
}

const AUTHORIZING: Ticking<CustomerRowFragment> = {
  // Kept outside the page, to outlast a look at one customer.
  ticked: personalVar<readonly CustomerRowFragment[]>([]),
  verb: "Authorize",
  allows: awaitsAuthorization,
  nameOf: ({ name }) => name,
  filterOf: (customers) => ({
    handle: { in: customers.map(({ handle }) => handle) },
    status: ["REGISTERED"],
  }),
  form: (ticks) => <AuthorizeForm {...ticks} />,
};

export function CustomersPage(): ReactNode {
  const view = useView(CUSTOMERS);
  return (
    <>
      <div className="title">
        <Heading title="Customers" />
        <Action label="New customer">
          <CustomerForm />
        </Action>
      </div>
      <List
        list={CUSTOMERS}
        view={view}
        source={{
          query: CustomersDocument,
          variables: { filter: customerFilterOf(view.filters), orderBy: [view.sort] },
          connection: ({ customers }) => customers,
        }}
        ticking={useIsStaff() ? AUTHORIZING : undefined}
      />
    </>
  );
}
