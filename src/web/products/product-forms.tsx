import type { ReactNode } from "react";
import { useNavigate } from "react-router";
import { EditForm } from "../form/edit-form.js";
import {
  CreateProductDocument,
  DeleteProductDocument,
  UpdateProductDocument,
  type ProductRowFragment,
} from "../generated/operations.js";
import { pathTo } from "../paths.js";
import { CATEGORY_CHOICES } from "./product-choices.js";

interface Props {
  readonly product: ProductRowFragment;
  /** Reads the product again. */
  readonly onChange: () => unknown;
}

/** Creates a product if none is given. */
export function ProductForm({ product: stored, onChange }: Partial<Props>): ReactNode {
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
      onChange={onChange}
      save={async (write, { tags, ...changes }) => {
        const input = { ...changes, tags: tags === null ? [] : tags?.split(/\s*\n\s*/) };
        const whole = { ...input, name: input.name ?? "", sku: input.sku ?? "" };
        const { name, sku } = stored
          ? (await write(UpdateProductDocument, { id: stored.id, input })).updateProduct.product
          : (await write(CreateProductDocument, { input: whole })).createProduct.product;
        return {
          message: `${stored ? "Saved" : "Created"} product ${name}.`,
          next: () => sku === stored?.sku || navigate(pathTo("products", sku), { replace: !!stored }),
        };
      }}
    />
  );
}

export function DeleteProductForm({ product: { id, name } }: Pick<Props, "product">): ReactNode {
  const navigate = useNavigate();
  return (
    <EditForm
      says={`This deletes ${name}, which is on no order. It cannot be undone.`}
      action="Delete for good"
      isDestructive
      save={async (write) => {
        await write(DeleteProductDocument, { id });
        return { message: `Deleted product ${name}.`, next: () => navigate("/products", { replace: true }) };
      }}
    />
  );
}
