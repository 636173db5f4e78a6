import { makeVar } from "@apollo/client";
import { useReactiveVar } from "@apollo/client/react";
import { useState, type ReactNode } from "react";
import { useIsStaff } from "../api/viewer.js";
import { Action } from "../form/action.js";
import { CustomersDocument, type CustomerRowFragment as Customer } from "../generated/operations.js";
import { List } from "../list/list.js";
import { useView } from "../list/view.js";
import { count } from "../ui/format.js";
import { Heading } from "../ui/heading.js";
import { customerFilterOf, CUSTOMERS } from "./customer-columns.js";
import { AuthorizeForm, awaitsAuthorization, CustomerForm } from "./customer-forms.js";

/** Kept outside the page, to outlast another search, Back and a new token. Authorize names them all before it acts. */
const tickedVar = makeVar<readonly Customer[]>([]);

function untick(ids: readonly string[]): void {
  tickedVar(tickedVar().filter(({ id }) => !ids.includes(id)));
}

export function CustomersPage(): ReactNode {
  const isStaff = useIsStaff();
  const view = useView(CUSTOMERS);
  const variables = { filter: customerFilterOf(view.filters), orderBy: [view.sort] };
  const [revision, setRevision] = useState(0);
  const ticked = useReactiveVar(tickedVar);
  const isTicked = ({ id }: Customer): boolean => ticked.some((customer) => customer.id === id);

  function toggle(customers: readonly Customer[]): void {
    const missing = customers.filter((customer) => awaitsAuthorization(customer) && !isTicked(customer));
    if (missing.length > 0) tickedVar([...ticked, ...missing]);
    else untick(customers.map(({ id }) => id));
  }

  function checkbox(label: string, customers: readonly Customer[], targets = () => customers): ReactNode {
    const tickable = customers.filter((customer) => awaitsAuthorization(customer) || isTicked(customer));
    if (tickable.length === 0) return null;
    return (
      <input
        type="checkbox"
        aria-label={label}
        checked={tickable.every(isTicked)}
        onChange={() => toggle(targets())}
      />
    );
  }

  const control = {
    header: (fitting: readonly Customer[], visible: () => Customer[]) =>
      checkbox("Select all in sight who await authorization", fitting, visible),
    cell: (customer: Customer) => checkbox(`Select ${customer.name}`, [customer]),
  };
  return (
    <>
      <div className="title">
        <Heading title="Customers" />
        <div className="actions">
          {isStaff && ticked.length > 0 && (
            <button type="button" className="quiet" onClick={() => tickedVar([])}>
              Untick all
            </button>
          )}
          <Action
            label={ticked.length > 0 ? `Authorize ${count(ticked.length)}` : "Authorize"}
            isPrimary={ticked.length > 0}
            isDisabled={ticked.length === 0}
          >
            <AuthorizeForm
              customers={ticked}
              onAuthorized={untick}
              onChange={() => setRevision((last) => last + 1)}
            />
          </Action>
          <Action label="New customer">
            <CustomerForm />
          </Action>
        </div>
      </div>
      <List
        list={CUSTOMERS}
        view={view}
        source={{ query: CustomersDocument, variables, connection: ({ customers }) => customers, revision }}
        control={isStaff ? control : undefined}
      />
    </>
  );
}
