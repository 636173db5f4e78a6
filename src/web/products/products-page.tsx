import type { ReactNode } from "react";
import { ProductsDocument, type ProductRowFragment, type ProductSortField } from "../generated/operations.js";
import { containing, ifAny } from "../list/conditions.js";
import type { ListDefinition } from "../list/definition.js";
import { List } from "../list/list.js";
import { useView } from "../list/view.js";
import { pathTo } from "../paths.js";
import { Clipped } from "../ui/clipped.js";
import { Heading } from "../ui/heading.js";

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
    { name: "category", label: "Category", input: "text" },
    { name: "tag", label: "Tag", input: "text" },
  ],
};

export function ProductsPage(): ReactNode {
  const view = useView(PRODUCTS);
  const { search, category, tag } = view.filters;
  const filter = ifAny({
    search,
    category: containing(category),
    tags: tag ? { includesAll: [tag] } : undefined,
  });
  return (
    <>
      <Heading title="Products" />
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
