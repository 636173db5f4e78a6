import { useState, type ReactNode } from "react";
import { explain } from "../api/explain.js";
import { useIsStaff } from "../api/session.js";
import { useWrite } from "../api/use-write.js";
import {
  AuthorizeCustomersDocument,
  CustomersDocument,
  type CustomerRowFragment,
} from "../generated/operations.js";
import { List } from "../list/list.js";
import { useView } from "../list/view.js";
import { counted } from "../ui/format.js";
import { Heading } from "../ui/heading.js";
import { customerFilterOf, CUSTOMERS } from "./customer-columns.js";

export function CustomersPage(): ReactNode {
  const isStaff = useIsStaff();
  const view = useView(CUSTOMERS);
  const variables = { filter: customerFilterOf(view.filters), orderBy: [view.sort] };
  const write = useWrite(AuthorizeCustomersDocument);
  const [outcome, setOutcome] = useState<{ className: "done" | "problem"; children: string }>();
  const [revision, setRevision] = useState(0);

  // Ticks belong to one filter, so that nobody whom the list has left out is authorized.
  const filterKey = JSON.stringify(view.filters);
  const [ticked, setTicked] = useState<{ filterKey: string; ids: string[] }>();
  const ids = ticked?.filterKey === filterKey ? ticked.ids : [];

  async function authorize(): Promise<void> {
    try {
      await write({ ids });
      setOutcome({ className: "done", children: `Authorized ${counted(ids.length, "customer")}.` });
      setTicked(undefined);
      setRevision(revision + 1);
    } catch (error) {
      setOutcome({ className: "problem", children: explain(error) });
    }
  }

  function checkbox(label: string, customers: readonly CustomerRowFragment[]): ReactNode {
    const targets = customers.filter(awaitsAuthorization).map(({ id }) => id);
    if (targets.length === 0) return null;
    const checked = targets.every((id) => ids.includes(id));
    const others = ids.filter((id) => !targets.includes(id));
    return (
      <input
        type="checkbox"
        aria-label={label}
        checked={checked}
        onChange={() => setTicked({ filterKey, ids: checked ? others : [...others, ...targets] })}
      />
    );
  }

  const control = {
    header: (inSight: readonly CustomerRowFragment[]) =>
      checkbox("Select all in sight who await authorization", inSight),
    cell: (customer: CustomerRowFragment) => checkbox(`Select ${customer.name}`, [customer]),
  };
  return (
    <>
      <div className="title">
        <Heading title="Customers" />
        <p role="alert" {...outcome} />
      </div>
      <List
        list={CUSTOMERS}
        view={view}
        source={{ query: CustomersDocument, variables, connection: ({ customers }) => customers, revision }}
        control={isStaff ? control : undefined}
        actions={
          isStaff && (
            <button
              type="button"
              className="primary"
              aria-disabled={ids.length === 0}
              onClick={() => ids.length > 0 && void authorize()}
            >
              {ids.length > 0 ? `Authorize ${ids.length}` : "Authorize"}
            </button>
          )
        }
      />
    </>
  );
}

function awaitsAuthorization({ status, archivedAt }: CustomerRowFragment): boolean {
  return status === "REGISTERED" && !archivedAt;
}
