import { useRef, type ReactNode } from "react";
import { useNavigate } from "react-router";
import { Explained } from "../api/explain.js";
import { isSame } from "../api/read.js";
import { personalVar, useIsStaff } from "../api/session.js";
import { COUNTRY_CHOICES } from "../choices.js";
import type { Values } from "../form/definition.js";
import { EditForm } from "../form/edit-form.js";
import {
  ArchiveCustomerDocument,
  AuthorizeCustomersDocument,
  CreateCustomerDocument,
  CustomerDocument,
  CustomersDocument,
  RestoreCustomerDocument,
  UpdateCustomerDocument,
  type CustomerFilter,
  type CustomerRowFragment,
  type CustomerSortField,
} from "../generated/operations.js";
import { containing, ifAny, oneOf, type ListDefinition } from "../list/definition.js";
import { List } from "../list/list.js";
import type { Ticking, Ticks } from "../list/ticks.js";
import { useView } from "../list/view.js";
import { OrderList } from "../orders/order-list.js";
import { NewOrderForm } from "../orders/order-forms.js";
import { pathTo, SubjectPage } from "../subject.js";
import { Action } from "../ui/dialog.js";
import { counted, day } from "../ui/format.js";
import { Badge, Clipped, CUSTOMER_STATUSES, Facts, Heading } from "../ui/text.js";

interface Props {
  readonly customer: CustomerRowFragment;
}

/** Creates a customer if none is given. */
function CustomerForm({ customer: stored }: Partial<Props>): ReactNode {
  const navigate = useNavigate();
  const warn = stored && (() => "Their tokens must name the new handle, and so must files that you import.");
  return (
    <EditForm
      stored={stored}
      fields={[
        { name: "name", label: "Name", input: "text", required: true },
        {
          name: "handle",
          label: "Handle",
          input: "text",
          required: true,
          unset: "A code of their own",
          warn,
        },
        { name: "email", label: "Email", input: "text" },
        { name: "country", label: "Country", input: COUNTRY_CHOICES, allowsNew: true },
      ]}
      action={stored ? "Save" : "Create the customer"}
      save={async (write, input, ifVersion) => {
        const [name, handle] = [input.name ?? stored?.name ?? "", input.handle ?? ""];
        if (stored) {
          await write(UpdateCustomerDocument, { id: stored.id, ifVersion, input });
          return `Saved customer ${name}.`;
        }
        await write(CreateCustomerDocument, { input: { ...input, name, handle } });
        return { message: `Created customer ${name}.`, next: () => navigate(pathTo("customers", handle)) };
      }}
    />
  );
}

function ArchiveForm({ customer: { id, name, archivedAt } }: Props): ReactNode {
  return (
    <EditForm
      says={
        archivedAt
          ? `This brings ${name} back into the list of customers.`
          : `This hides ${name} from the list of customers, and stops them signing in. Their orders stay, and you can restore them later.`
      }
      action={archivedAt ? "Restore the customer" : "Archive the customer"}
      save={async (write, _changes, ifVersion) => {
        if (archivedAt) await write(RestoreCustomerDocument, { id, ifVersion });
        else await write(ArchiveCustomerDocument, { id, ifVersion });
        return `${archivedAt ? "Restored" : "Archived"} ${name}.`;
      }}
    />
  );
}

type AuthorizeProps = Partial<Ticks<CustomerRowFragment>> & Pick<Ticks<CustomerRowFragment>, "rows">;

function AuthorizeForm({ rows, reread, untick }: AuthorizeProps): ReactNode {
  const seen = useRef(rows);
  const howMany = counted(rows.length, "customer");

  /** One call takes the version of only one customer, so those of ticked customers are compared here. */
  function refuseChanged(now: readonly CustomerRowFragment[]): void {
    const changed = seen.current.filter((one) => !now.some((other) => isSame(one, other)));
    seen.current = now;
    if (changed[0])
      throw new Explained(`Someone else has changed ${namesOf(changed)}, so nothing was saved.`);
  }

  return (
    <EditForm
      says={`This lets them sign in and see their orders: ${namesOf(rows)}.`}
      action={`Authorize ${howMany}`}
      save={async (write, _changes, ifVersion) => {
        if (reread) refuseChanged(await reread());
        await write(AuthorizeCustomersDocument, { ids: rows.map(({ id }) => id), ifVersion });
        untick?.();
        return `Authorized ${howMany}.`;
      }}
    />
  );
}

function namesOf(customers: readonly CustomerRowFragment[]): string {
  return customers.map(({ name, handle }) => `${name} (${handle})`).join(", ");
}

function awaitsAuthorization({ status, archivedAt }: CustomerRowFragment): boolean {
  return status === "REGISTERED" && !archivedAt;
}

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

export function CustomerPage(): ReactNode {
  return (
    <SubjectPage
      noun="customer"
      query={CustomerDocument}
      keyOf={({ handle }) => handle}
      title={(handle, customer) => customer?.name ?? handle}
      actions={(customer) => (
        <>
          {!customer.archivedAt && (
            <Action label="New order">
              <NewOrderForm customerId={customer.id} />
            </Action>
          )}
          {awaitsAuthorization(customer) && (
            <Action label="Authorize">
              <AuthorizeForm rows={[customer]} />
            </Action>
          )}
          <Action label="Edit customer">
            <CustomerForm customer={customer} />
          </Action>
          <Action label={customer.archivedAt ? "Restore" : "Archive"}>
            <ArchiveForm customer={customer} />
          </Action>
        </>
      )}
    >
      {({ handle, email, country, createdAt, archivedAt, status }) => (
        <>
          <Facts
            facts={[
              ["Handle", handle],
              ["Email", email],
              ["Country", country],
              ["Registered", day(createdAt)],
              ["Status", <Badge status={archivedAt ? "ARCHIVED" : status} />],
            ]}
          />
          <OrderList only={{ handle }} whenEmpty="This customer has no orders yet." />
        </>
      )}
    </SubjectPage>
  );
}
