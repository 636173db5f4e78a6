import type { ReactNode } from "react";
import { CATEGORY_CHOICES, TAG_CHOICES } from "../choices.js";
import { ProductsDocument, type ProductRowFragment, type ProductSortField } from "../generated/operations.js";
import { exactly, ifAny, type ListDefinition } from "../list/definition.js";
import { List } from "../list/list.js";
import { useView } from "../list/view.js";
import { pathTo } from "../subject.js";
import { Action } from "../ui/dialog.js";
import { Clipped, Heading } from "../ui/text.js";
import { ProductForm } from "./product-forms.js";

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
