import type { Values } from "../form/definition.js";
import type { LineRowFragment, OrderLineFilter, OrderLineSortField } from "../generated/operations.js";
import { containing, exactly, ifAny } from "../list/conditions.js";
import type { ListDefinition } from "../list/definition.js";
import { CATEGORY_CHOICES, PRODUCT_CHOICES } from "../products/product-choices.js";
import { Clipped } from "../ui/clipped.js";
import { count, day, exactMoney, money } from "../ui/format.js";
import { usualAmount } from "./usual-amount.js";

export function linesIn(currency: string | null): ListDefinition<LineRowFragment, OrderLineSortField> {
  return {
    noun: "line",
    pageSize: 50,
    sort: { field: "LINE_NUMBER", direction: "ASC" },
    columns: [
      { label: "Line", kind: "figure", sort: "LINE_NUMBER", cell: ({ lineNumber }) => count(lineNumber) },
      {
        label: "Product",
        kind: "wide",
        sort: "PRODUCT_NAME",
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
      { label: "SKU", kind: "extra", cell: ({ product }) => <Clipped text={product.sku} /> },
      {
        label: "Shipped",
        kind: "short",
        sort: "SHIPPED_AT",
        isOptional: true,
        cell: ({ shippedAt }) => (shippedAt ? day(shippedAt) : <span className="muted">Not yet</span>),
      },
      { label: "Quantity", kind: "figure", sort: "QUANTITY", cell: (line) => count(line.quantity) },
      {
        label: "Unit price",
        kind: "figure",
        sort: "UNIT_PRICE",
        cell: (line) => exactMoney(line.unitPrice, currency),
      },
      {
        label: "Amount",
        kind: "money",
        sort: "AMOUNT",
        cell(line) {
          const usual = usualAmount(line);
          return (
            <>
              {money(line.amount, currency)}
              {usual && (
                <small className="marked">
                  <Clipped text={`own total, not ${exactMoney(usual, currency)}`} />
                </small>
              )}
            </>
          );
        },
      },
    ],
    searches: "Product, SKU or description",
    filters: [
      { name: "category", label: "Category", input: CATEGORY_CHOICES },
      { name: "sku", label: "Product", input: PRODUCT_CHOICES },
      { name: "shipped", label: "Shipped", input: { yes: "Yes", no: "Not yet" } },
      { name: "product", label: "Product's name has", input: "text", onlyWhenSet: true },
    ],
  };
}

export function lineFilterOf({
  search,
  product,
  sku,
  category,
  shipped,
}: Values): OrderLineFilter | undefined {
  return ifAny({
    search,
    product: ifAny({ name: containing(product), sku: exactly(sku), category: exactly(category) }),
    shippedAt: shipped ? { isNull: shipped === "no" } : undefined,
  });
}
