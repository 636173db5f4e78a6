import type { ReactNode } from "react";
import { useWrite } from "../api/use-write.js";
import { EditForm } from "../form/edit-form.js";
import {
  SetOrderStatusDocument,
  UpdateOrderDocument,
  type OrderStatus,
  type WholeOrderFragment,
} from "../generated/operations.js";
import { ORDER_STATUSES } from "../ui/badge.js";

export interface OrderFormProps {
  readonly order: WholeOrderFragment;
  /** Reads the order again. */
  readonly onChange: () => Promise<void>;
  readonly close: () => void;
}

export function StatusForm({ order: { id, version, status }, ...rest }: OrderFormProps): ReactNode {
  const write = useWrite(SetOrderStatusDocument);
  return (
    <EditForm
      {...rest}
      fields={[{ name: "status", label: "New status", input: ORDER_STATUSES, required: true }]}
      stored={{ status }}
      action="Save"
      save={(typed) => write({ id, ifVersion: version, status: (typed.status ?? status) as OrderStatus })}
    />
  );
}

export function MoneyForm({ order, ...rest }: OrderFormProps): ReactNode {
  const write = useWrite(UpdateOrderDocument);
  const { id, version, discount, shipping, tax, taxIncluded } = order;
  return (
    <EditForm
      {...rest}
      fields={[
        { name: "discount", label: "Discount", input: "decimal", required: true },
        { name: "shipping", label: "Shipping", input: "decimal", required: true },
        { name: "tax", label: "Tax", input: "decimal", required: true },
        {
          name: "included",
          label: "Tax is",
          input: { no: "Added on top", yes: "In the lines' amounts" },
          required: true,
        },
      ]}
      stored={{ discount, shipping, tax, included: taxIncluded ? "yes" : "no" }}
      action="Save"
      save={({ included, ...amounts }) =>
        write({
          id,
          ifVersion: version,
          input: { ...amounts, taxIncluded: included ? included === "yes" : undefined },
        })
      }
    />
  );
}
