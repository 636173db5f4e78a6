import { ANY_CUSTOMER } from "../customers/customer-choices.js";
import type { Values } from "../form/definition.js";
import type { OrderFilter, OrderSortField, OrdersQuery } from "../generated/operations.js";
import { containing, exactly, ifAny, oneOf } from "../list/conditions.js";
import type { ListDefinition } from "../list/definition.js";
import { pathTo } from "../paths.js";
import { PRODUCT_CHOICES } from "../products/product-choices.js";
import { Badge, ORDER_STATUSES } from "../ui/badge.js";
import { Clipped } from "../ui/clipped.js";
import { count, moment, money } from "../ui/format.js";

export const ORDERS: ListDefinition<OrdersQuery["orders"]["edges"][number]["node"], OrderSortField> = {
  noun: "order",
  pageSize: 25,
  sort: { field: "PLACED_AT", direction: "DESC" },
  columns: [
    {
      label: "Number",
      kind: "code",
      sort: "NUMBER",
      cell: ({ number }) => <Clipped text={number} to={pathTo("orders", number)} />,
    },
    {
      label: "Customer",
      kind: "wide",
      sort: "CUSTOMER_NAME",
      isOptional: true,
      cell: ({ customer }) => <Clipped text={customer?.name} />,
    },
    { label: "Placed (UTC)", kind: "long", sort: "PLACED_AT", cell: ({ placedAt }) => moment(placedAt) },
    { label: "Status", kind: "short", sort: "STATUS", cell: ({ status }) => <Badge status={status} /> },
    { label: "Lines", kind: "figure", cell: ({ orderLines }) => count(orderLines.totalCount ?? 0) },
    { label: "Total", kind: "money", sort: "TOTAL", cell: ({ total, currency }) => money(total, currency) },
  ],
  searches: "Number, customer or email",
  filters: [
    { name: "status", label: "Status", input: ORDER_STATUSES },
    { name: "from", label: "Placed from", input: "date" },
    { name: "to", label: "Placed to", input: "date" },
    { name: "handle", label: "Customer", input: ANY_CUSTOMER },
    { name: "sku", label: "Product", input: PRODUCT_CHOICES },
    { name: "least", label: "Total at least", input: "decimal" },
    { name: "number", label: "Number has", input: "text", onlyWhenSet: true },
    { name: "customer", label: "Customer's name has", input: "text", onlyWhenSet: true },
  ],
};

export function orderFilterOf(values: Values): OrderFilter | undefined {
  const { search, status, from, to, customer, least, number, handle, sku } = values;
  return ifAny({
    search,
    status: oneOf(ORDER_STATUSES, status),
    placedAt: ifAny({ gte: from && `${from}T00:00:00Z`, lte: to && `${to}T23:59:59.999999Z` }),
    customer: ifAny({ search: customer, handle: exactly(handle) }),
    total: ifAny({ gte: least }),
    number: containing(number),
    hasLine: sku === undefined ? undefined : { product: { sku: { eq: sku } } },
  });
}
