import type { ReactNode } from "react";
import { Link } from "react-router";
import { Download } from "../api/download.js";
import { useIsStaff } from "../api/session.js";
import { ANY_CUSTOMER, PRODUCT_CHOICES } from "../choices.js";
import type { Values } from "../form/definition.js";
import {
  OrdersDocument,
  type OrderFilter,
  type OrderRowFragment,
  type OrderSortField,
} from "../generated/operations.js";
import { containing, exactly, ifAny, oneOf, type ListDefinition } from "../list/definition.js";
import { List } from "../list/list.js";
import { useView } from "../list/view.js";
import { pathTo } from "../subject.js";
import { Action } from "../ui/dialog.js";
import { count, moment, money } from "../ui/format.js";
import { Badge, Clipped, Heading, ORDER_STATUSES } from "../ui/text.js";
import { NewOrderForm } from "./order-forms.js";
import { TotalsChart } from "./totals-chart.js";

const ORDERS: ListDefinition<OrderRowFragment, OrderSortField> = {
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

function orderFilterOf(values: Values): OrderFilter | undefined {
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

export function OrdersPage(): ReactNode {
  const howToImport = (
    <>
      There are no orders yet. <Link to="/import">Import a file</Link> that your shop has exported.
    </>
  );
  return (
    <>
      <div className="title">
        <Heading title="Orders" />
        <Action label="New order">
          <NewOrderForm />
        </Action>
      </div>
      <OrderList whenEmpty={useIsStaff() ? howToImport : undefined} />
    </>
  );
}

interface Props {
  /** Keeps to one customer's orders, or to those that hold one product. */
  readonly only?: Values<"handle" | "sku">;
  readonly whenEmpty: ReactNode;
}

export function OrderList({ only, whenEmpty }: Props): ReactNode {
  const list = { ...ORDERS, filters: ORDERS.filters.filter(({ name }) => !(only && name in only)) };
  const view = useView(list);
  const filter = orderFilterOf({ ...view.filters, ...only });
  const variables = { filter, orderBy: [view.sort] };
  return (
    <List
      {...{ list, view, whenEmpty }}
      source={{ query: OrdersDocument, variables, connection: ({ orders }) => orders }}
      chart={{
        title: filter?.hasLine ? "This product's lines in these orders" : "Totals of these orders",
        opens: "month",
        content: <TotalsChart filter={filter} view={view} />,
      }}
      download={<Download path="/orders.csv" {...variables} />}
    />
  );
}
