import type { ReactNode } from "react";
import { useNavigate } from "react-router";
import { EditForm } from "../form/edit-form.js";
import {
  ArchiveCustomerDocument,
  AuthorizeCustomersDocument,
  CreateCustomerDocument,
  RestoreCustomerDocument,
  UpdateCustomerDocument,
  type CustomerRowFragment,
} from "../generated/operations.js";
import { pathTo } from "../paths.js";
import { counted } from "../ui/format.js";

interface Props {
  readonly customer: CustomerRowFragment;
  /** Reads the customer again. */
  readonly onChange: () => unknown;
}

/** Creates a customer if none is given. */
export function CustomerForm({ customer: stored, onChange }: Partial<Props>): ReactNode {
  const navigate = useNavigate();
  const warn = stored && (() => "Their tokens must name the new handle, and so must files that you import.");
  return (
    <EditForm
      {...{ stored, onChange }}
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
        { name: "country", label: "Country", input: "text" },
      ]}
      action={stored ? "Save" : "Create the customer"}
      save={async (write, input) => {
        const whole = { ...input, name: input.name ?? "", handle: input.handle ?? "" };
        const { name, handle } = stored
          ? (await write(UpdateCustomerDocument, { id: stored.id, input })).updateCustomer.customer
          : (await write(CreateCustomerDocument, { input: whole })).createCustomer.customer;
        return {
          message: `${stored ? "Saved" : "Created"} customer ${name}.`,
          next: () =>
            handle === stored?.handle || navigate(pathTo("customers", handle), { replace: !!stored }),
        };
      }}
    />
  );
}

export function ArchiveForm({ customer: { id, name, archivedAt }, onChange }: Props): ReactNode {
  return (
    <EditForm
      says={
        archivedAt
          ? `This brings ${name} back into the list of customers.`
          : `This hides ${name} from the list of customers, and stops them signing in. Their orders stay, and you can restore them later.`
      }
      action={archivedAt ? "Restore the customer" : "Archive the customer"}
      onChange={onChange}
      save={async (write) => {
        if (archivedAt) await write(RestoreCustomerDocument, { id });
        else await write(ArchiveCustomerDocument, { id });
        return `${archivedAt ? "Restored" : "Archived"} ${name}.`;
      }}
    />
  );
}

interface AuthorizeProps extends Pick<Props, "onChange"> {
  readonly customers: readonly CustomerRowFragment[];
  readonly onAuthorized?: (ids: readonly string[]) => void;
}

export function AuthorizeForm({ customers, onAuthorized, onChange }: AuthorizeProps): ReactNode {
  const ids = customers.map(({ id }) => id);
  const howMany = counted(ids.length, "customer");
  return (
    <EditForm
      says={`This lets them sign in and see their orders: ${customers.map(({ name, handle }) => `${name} (${handle})`).join(", ")}.`}
      action={`Authorize ${howMany}`}
      onChange={onChange}
      save={async (write) => {
        await write(AuthorizeCustomersDocument, { ids });
        onAuthorized?.(ids);
        return `Authorized ${howMany}.`;
      }}
    />
  );
}

export function awaitsAuthorization({ status, archivedAt }: CustomerRowFragment): boolean {
  return status === "REGISTERED" && !archivedAt;
}
