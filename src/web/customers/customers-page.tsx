import { useMutation, useQuery } from "@apollo/client/react";
import { useState, type ReactNode } from "react";
import { explain } from "../api/explain.js";
import { AuthorizeCustomersDocument, CustomersDocument } from "../generated/operations.js";
import { PagedTable } from "../table/paged-table.js";
import { useView } from "../table/view.js";
import { counted } from "../ui/format.js";
import { Heading } from "../ui/heading.js";
import { customerFilterOf, CUSTOMERS } from "./customers-table.js";

export function CustomersPage(): ReactNode {
  const view = useView(CUSTOMERS);
  const query = useQuery(CustomersDocument, {
    variables: { ...view.paging, filter: customerFilterOf(view.filters) },
    fetchPolicy: "no-cache",
  });
  const page = (query.data ?? query.previousData)?.customers;
  const [authorize, outcome] = useMutation(AuthorizeCustomersDocument, { fetchPolicy: "no-cache" });
  const [ticked, setTicked] = useState<readonly string[]>([]);

  const awaiting = (page?.nodes ?? [])
    .filter(({ status, archivedAt }) => status === "REGISTERED" && !archivedAt)
    .map(({ id }) => id);
  // Only rows in sight count, so that nobody is authorized unseen.
  const ids = awaiting.filter((id) => ticked.includes(id));
  const isReady = ids.length > 0 && !outcome.loading && !query.loading;

  async function authorizeTicked(): Promise<void> {
    await authorize({ variables: { ids } });
    setTicked([]);
    await query.refetch();
  }

  const checkbox = (label: string, targets: readonly string[]): ReactNode => {
    const checked = targets.every((id) => ids.includes(id));
    const others = ids.filter((id) => !targets.includes(id));
    return (
      <input
        type="checkbox"
        aria-label={label}
        checked={checked}
        onChange={() => setTicked(checked ? others : [...others, ...targets])}
      />
    );
  };

  return (
    <>
      <div className="title">
        <Heading title="Customers" />
        <p className={outcome.error ? "problem" : "done"} role="alert">
          {outcome.error && explain(outcome.error)}
          {outcome.data &&
            `Authorized ${counted(outcome.data.authorizeCustomers.customers.length, "customer")}.`}
        </p>
      </div>
      <PagedTable
        table={CUSTOMERS}
        view={view}
        query={query}
        page={page}
        control={{
          header: awaiting.length > 0 && checkbox("Select all who await authorization", awaiting),
          cell: ({ id, name }) => awaiting.includes(id) && checkbox(`Select ${name}`, [id]),
        }}
        actions={
          awaiting.length > 0 && (
            <button
              type="button"
              className="primary"
              aria-disabled={!isReady}
              // Each hook shows its own failure.
              onClick={() => isReady && void authorizeTicked().catch(() => {})}
            >
              {ids.length > 0 ? `Authorize ${ids.length}` : "Authorize"}
            </button>
          )
        }
      />
    </>
  );
}
