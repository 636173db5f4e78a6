import { useApolloClient } from "@apollo/client/react";
import type { ReactNode } from "react";
import { useNavigate } from "react-router";
import { CATEGORY_CHOICES, TAG_CHOICES } from "../choices.js";
import { EditForm } from "../form/edit-form.js";
import { spelled } from "../form/picker.js";
import {
  CreateProductDocument,
  DeleteProductDocument,
  ProductDocument,
  ProductsDocument,
  UpdateProductDocument,
  type ProductRowFragment,
  type ProductSortField,
} from "../generated/operations.js";
import { exactly, ifAny, type ListDefinition } from "../list/definition.js";
import { List } from "../list/list.js";
import { useView } from "../list/view.js";
import { OrderList } from "../orders/order-list.js";
import { pathTo, SubjectPage } from "../subject.js";
import { Action } from "../ui/dialog.js";
import { counted } from "../ui/format.js";
import { Clipped, Facts, Heading } from "../ui/text.js";

interface Props {
  readonly product: ProductRowFragment;
}

/** Creates a product if none is given. */
function ProductForm({ product: stored }: Partial<Props>): ReactNode {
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

function DeleteProductForm({ product: { id, name } }: Props): ReactNode {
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

const PRODUCTS: ListDefinition<ProductRowFragment, ProductSortField> = {
  noun: "product",
  pageSize: 25,
  sort: { field: "NAME", direction: "ASC" },
  columns: [
    {
      label: "Name",
      kind: "wide",
      sort: "NAME",
      cell: ({ name, sku }) => <Clipped text={name} to={pathTo("products", sku)} />,
    },
    { label: "SKU", kind: "long", sort: "SKU", cell: ({ sku }) => <Clipped text={sku} /> },
    {
      label: "Category",
      kind: "long",
      sort: "CATEGORY",
      isOptional: true,
      cell: ({ category }) => <Clipped text={category} />,
    },
    { label: "Tags", kind: "text", cell: ({ tags }) => <Clipped text={tags.join(", ")} /> },
  ],
  searches: "Name or SKU",
  filters: [
    { name: "category", label: "Category", input: CATEGORY_CHOICES },
    { name: "tag", label: "Tag", input: TAG_CHOICES },
  ],
};

export function ProductsPage(): ReactNode {
  const view = useView(PRODUCTS);
  const { search, category, tag } = view.filters;
  const filter = ifAny({
    search,
    category: exactly(category),
    tags: tag ? { includesAll: [tag] } : undefined,
  });
  return (
    <>
      <div className="title">
        <Heading title="Products" />
        <Action label="New product">
          <ProductForm />
        </Action>
      </div>
      <List
        list={PRODUCTS}
        view={view}
        source={{
          query: ProductsDocument,
          variables: { filter, orderBy: [view.sort] },
          connection: ({ products }) => products,
        }}
      />
    </>
  );
}

export function ProductPage(): ReactNode {
  return (
    <SubjectPage
      noun="product"
      query={ProductDocument}
      keyOf={({ sku }) => sku}
      title={(sku, product) => product?.name ?? sku}
      actions={(product) => (
        <>
          <Action label="Edit product">
            <ProductForm product={product} />
          </Action>
          {product.orderLines.totalCount === 0 && (
            <Action label="Delete product">
              <DeleteProductForm product={product} />
            </Action>
          )}
        </>
      )}
    >
      {({ sku, category, tags, orderLines }) => (
        <>
          <Facts
            facts={[
              ["SKU", sku],
              ["Category", category],
              ["Tags", tags.join(", ")],
              ["Ordered in", counted(orderLines.totalCount ?? 0, "line")],
            ]}
          />
          <OrderList only={{ sku }} whenEmpty="No order holds this product yet." />
        </>
      )}
    </SubjectPage>
  );
}
