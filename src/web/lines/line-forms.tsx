import { useState, type ReactNode } from "react";
import type { FieldDefinition } from "../form/definition.js";
import { EditForm } from "../form/edit-form.js";
import { oddAmount, oddQuantity, oddShipping } from "../form/warnings.js";
import {
  AddLineDocument,
  DeleteLineDocument,
  UpdateLineDocument,
  type LineRowFragment,
  type WholeOrderFragment,
} from "../generated/operations.js";
import type { OrderFormProps } from "../orders/order-forms.js";
import { PRODUCT_CHOICES } from "../products/product-choices.js";
import { count, money } from "../ui/format.js";

type Name = "quantity" | "unitPrice" | "ownAmount" | "shippedAt" | "description";

function fieldsIn({ placedAt }: WholeOrderFragment): FieldDefinition<Name>[] {
  return [
    { name: "quantity", label: "Quantity", input: "decimal", required: true, warn: oddQuantity },
    { name: "unitPrice", label: "Unit price", input: "decimal", required: true, warn: oddAmount },
    { name: "ownAmount", label: "Own total", input: "decimal", unset: "Quantity × price", warn: oddAmount },
    { name: "shippedAt", label: "Shipped on (UTC)", input: "date", warn: oddShipping(placedAt) },
    { name: "description", label: "Description", input: "text" },
  ];
}

function describe(
  { lineNumber, quantity, product, amount }: LineRowFragment,
  currency: string | null,
): string {
  return `line ${count(lineNumber)}: ${count(quantity)} × ${product.name}, ${money(amount, currency)}`;
}

/** It sends no version, since a new line overwrites nobody's change. */
export function AddLineForm(
  props: OrderFormProps & { readonly show: (lineNumber: number) => void },
): ReactNode {
  const { order, onChange, show } = props;
  return (
    <EditForm<Name | "sku">
      fields={[
        {
          name: "sku",
          label: "Product",
          input: PRODUCT_CHOICES,
          required: true,
          unset: "Search by name or SKU",
        },
        ...fieldsIn(order),
      ]}
      action="Add"
      onChange={onChange}
      save={async (write, changes) => {
        const line = {
          ...changes,
          sku: changes.sku ?? "",
          quantity: Number(changes.quantity),
          unitPrice: changes.unitPrice ?? "",
        };
        const { addOrderLines } = await write(AddLineDocument, { orderId: order.id, line });
        const added = addOrderLines.orderLineEdges[0]?.node as LineRowFragment;
        return { message: `Added ${describe(added, order.currency)}.`, next: () => show(added.lineNumber) };
      }}
    />
  );
}

interface Props extends OrderFormProps {
  readonly line: LineRowFragment;
  /** Of the order, when the line was read. */
  readonly version: number;
}

export function EditLineForm({ order, line, version, onChange }: Props): ReactNode {
  const [isDeleting, setDeleting] = useState(false);
  const { id, quantity, unitPrice, ownAmount, shippedAt, description } = line;

  // One form for both, so that the focus and what was typed outlast a change of mind.
  return (
    <EditForm
      {...{ version, onChange }}
      says={isDeleting && `This deletes ${describe(line, order.currency)}.`}
      fields={isDeleting ? [] : fieldsIn(order)}
      stored={{ quantity: String(quantity), unitPrice, ownAmount, shippedAt, description }}
      action={isDeleting ? "Delete for good" : "Save"}
      isDestructive={isDeleting}
      save={async (write, changes, ifVersion) => {
        if (isDeleting) {
          await write(DeleteLineDocument, { id, ifVersion });
          return `Deleted ${describe(line, order.currency)}.`;
        }
        const input = {
          ...changes,
          quantity: typeof changes.quantity === "string" ? Number(changes.quantity) : changes.quantity,
        };
        const { updateOrderLine } = await write(UpdateLineDocument, { id, ifVersion, input });
        return `Saved ${describe(updateOrderLine.orderLine, order.currency)}.`;
      }}
    >
      <button type="button" className="quiet" onClick={() => setDeleting(!isDeleting)}>
        {isDeleting ? "Keep the line" : "Delete the line"}
      </button>
    </EditForm>
  );
}
