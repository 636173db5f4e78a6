import { useRef, type ReactNode } from "react";
import { useNavigate } from "react-router";
import { Explained } from "../api/explain.js";
import { isSame } from "../api/read.js";
import { COUNTRY_CHOICES } from "../choices.js";
import { EditForm } from "../form/edit-form.js";
import {
  ArchiveCustomerDocument,
  AuthorizeCustomersDocument,
  CreateCustomerDocument,
  RestoreCustomerDocument,
  UpdateCustomerDocument,
  type CustomerRowFragment,
} from "../generated/operations.js";
import type { Ticks } from "../list/ticks.js";
import { pathTo } from "../subject.js";
import { counted } from "../ui/format.js";

interface Props {
  readonly customer: CustomerRowFragment;
}

/** Creates a customer if none is given. */
export function CustomerForm({ customer: stored }: Partial<Props>): ReactNode {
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

export function ArchiveForm({ customer: { id, name, archivedAt } }: Props): ReactNode {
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

export function AuthorizeForm({ rows, reread, untick }: AuthorizeProps): ReactNode {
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

export function awaitsAuthorization({ status, archivedAt }: CustomerRowFragment): boolean {
  return status === "REGISTERED" && !archivedAt;
}
