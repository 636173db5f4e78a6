import { useState, type ReactNode } from "react";
import { useWrite } from "../api/use-write.js";
import { EditForm } from "../form/edit-form.js";
import type { Values } from "../form/field.js";
import {
  AddLineDocument,
  DeleteLineDocument,
  UpdateLineDocument,
  type LineRowFragment,
  type UpdateOrderLineInput,
} from "../generated/operations.js";
import type { OrderFormProps } from "../orders/order-forms.js";

const FIELDS = [
  { name: "exactQuantity", label: "Quantity", input: "decimal", required: true },
  { name: "unitPrice", label: "Unit price", input: "decimal", required: true },
  { name: "amount", label: "Own total", input: "decimal", unset: "Quantity × price" },
  { name: "shippedAt", label: "Shipped on (UTC)", input: "date" },
  { name: "description", label: "Description", input: "text" },
] as const;

/** A field that was left alone is absent, and stays as it is. One that was emptied is null, and is cleared. */
function inputOf(typed: Values<(typeof FIELDS)[number]["name"]>): UpdateOrderLineInput {
  const values = typed.shippedAt ? { ...typed, shippedAt: `${typed.shippedAt}T00:00:00Z` } : typed;
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, value || null]));
}

export function AddLineForm({ order, ...rest }: OrderFormProps): ReactNode {
  const add = useWrite(AddLineDocument);
  return (
    <EditForm
      {...rest}
      fields={[{ name: "sku", label: "SKU", input: "text", required: true }, ...FIELDS]}
      action="Add"
      save={({ sku = "", unitPrice = "", ...typed }) =>
        add({
          orderId: order.id,
          ifVersion: order.version,
          line: { ...inputOf(typed), sku: sku.trim(), unitPrice },
        })
      }
    />
  );
}

interface Props extends Omit<OrderFormProps, "order"> {
  readonly line: LineRowFragment;
  /** Of the order, when the line was read. */
  readonly version: number;
}

export function EditLineForm({ line, version, ...rest }: Props): ReactNode {
  const update = useWrite(UpdateLineDocument);
  const remove = useWrite(DeleteLineDocument);
  const [isDeleting, setDeleting] = useState(false);
  const target = { id: line.id, ifVersion: version };

  // One form for both, so that the focus and what was typed outlast a change of mind.
  return (
    <EditForm
      {...rest}
      fields={isDeleting ? [] : FIELDS}
      stored={{
        exactQuantity: line.exactQuantity,
        unitPrice: line.unitPrice,
        amount: line.ownAmount ?? "",
        shippedAt: line.shippedAt?.slice(0, 10),
        description: line.description ?? "",
      }}
      action={isDeleting ? "Delete for good" : "Save"}
      save={(typed) => (isDeleting ? remove(target) : update({ ...target, input: inputOf(typed) }))}
    >
      <button type="button" className="quiet" onClick={() => setDeleting(!isDeleting)}>
        {isDeleting ? "Keep the line" : "Delete the line"}
      </button>
    </EditForm>
  );
}
