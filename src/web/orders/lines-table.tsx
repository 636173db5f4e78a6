import type { LineRowFragment, OrderLineFilter, OrderLineSortField } from "../generated/operations.js";
import { containing, ifAny } from "../table/conditions.js";
import type { TableDefinition } from "../table/definition.js";
import type { FilterValues } from "../table/view.js";
import { Clipped } from "../ui/clipped.js";
import { count, day, money } from "../ui/format.js";

export function linesTable(currency: string | null): TableDefinition<LineRowFragment, OrderLineSortField> {
  return {
    noun: "line",
    pageSize: 50,
    sort: { field: "LINE_NUMBER", direction: "ASC" },
    columns: [
      { label: "Line", kind: "figure", sort: "LINE_NUMBER", cell: ({ lineNumber }) => count(lineNumber) },
      {
        label: "Product",
        kind: "wide",
        cell: ({ product, description }) => (
          <>
            <Clipped text={product.name} />
            {description && description !== product.name && (
              <small className="muted">
                <Clipped text={description} />
              </small>
            )}
          </>
        ),
      },
      {
        label: "Shipped",
        kind: "short",
        sort: "SHIPPED_AT",
        cell: ({ shippedAt }) => (shippedAt ? day(shippedAt) : <span className="muted">Not yet</span>),
      },
      { label: "Quantity", kind: "figure", sort: "QUANTITY", cell: ({ quantity }) => count(quantity) },
      {
        label: "Unit price",
        kind: "figure",
        sort: "UNIT_PRICE",
        cell: (line) => money(line.unitPrice, currency),
      },
      { label: "Amount", kind: "figure", cell: ({ amount }) => money(amount, currency) },
    ],
    filters: [
      { name: "product", label: "Product", input: "text" },
      { name: "sku", label: "SKU", input: "text" },
      { name: "category", label: "Category", input: "text" },
      { name: "shipped", label: "Shipped", input: { yes: "Yes", no: "Not yet" } },
    ],
  };
}

export function lineFilterOf({ product, sku, category, shipped }: FilterValues): OrderLineFilter | undefined {
  return ifAny({
    product: ifAny({ name: containing(product), sku: containing(sku), category: containing(category) }),
    shippedAt: shipped ? { isNull: shipped === "no" } : undefined,
  });
}
