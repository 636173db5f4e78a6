import { useApolloClient } from "@apollo/client/react";
import type { ReactNode } from "react";
import { useNavigate } from "react-router";
import { CATEGORY_CHOICES, TAG_CHOICES } from "../choices.js";
import { EditForm } from "../form/edit-form.js";
import { spelled } from "../form/picker.js";
import {
  CreateProductDocument,
  DeleteProductDocument,
  UpdateProductDocument,
  type ProductRowFragment,
} from "../generated/operations.js";
import { pathTo } from "../subject.js";

interface Props {
  readonly product: ProductRowFragment;
}

/** Creates a product if none is given. */
export function ProductForm({ product: stored }: Partial<Props>): ReactNode {
  const client = useApolloClient();
  const navigate = useNavigate();
  return (
    <EditForm
      says={stored && "The change also shows on the orders that hold this product."}
      fields={[
        { name: "name", label: "Name", input: "text", required: true },
        { name: "sku", label: "SKU", input: "text", required: true },
        { name: "category", label: "Category", input: CATEGORY_CHOICES, allowsNew: true, unset: "None" },
        { name: "tags", label: "Tags", input: "lines", unset: "One on each line" },
      ]}
      stored={stored && { ...stored, tags: stored.tags.join("\n") }}
      action={stored ? "Save" : "Create the product"}
      save={async (write, { tags: typed, ...changes }, ifVersion) => {
        const tags = typed?.split(/\s*\n\s*/).map((tag) => spelled(client, TAG_CHOICES, tag));
        const input = { ...changes, tags: typed === undefined ? undefined : await Promise.all(tags ?? []) };
        const [name, sku] = [input.name ?? stored?.name ?? "", input.sku ?? ""];
        if (stored) {
          await write(UpdateProductDocument, { id: stored.id, ifVersion, input });
          return `Saved product ${name}.`;
        }
        await write(CreateProductDocument, { input: { ...input, name, sku } });
        return { message: `Created product ${name}.`, next: () => navigate(pathTo("products", sku)) };
      }}
    />
  );
}

export function DeleteProductForm({ product: { id, name } }: Props): ReactNode {
  const navigate = useNavigate();
  return (
    <EditForm
      says={`This deletes ${name}, which is on no order. It cannot be undone.`}
      action="Delete for good"
      isDestructive
      save={async (write, _changes, ifVersion) => {
        await write(DeleteProductDocument, { id, ifVersion });
        return { message: `Deleted product ${name}.`, next: () => navigate("/products", { replace: true }) };
      }}
    />
  );
}
