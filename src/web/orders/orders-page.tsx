import { useQuery } from "@apollo/client/react";
import type { ReactNode } from "react";
import {
  OrdersDocument,
  type OrderFilter,
  type OrderSortField,
  type OrdersQuery,
} from "../generated/operations.js";
import { containing, ifAny, oneOf } from "../table/conditions.js";
import type { TableDefinition } from "../table/definition.js";
import { PagedTable } from "../table/paged-table.js";
import { useView, type FilterValues } from "../table/view.js";
import { Badge, ORDER_STATUSES } from "../ui/badge.js";
import { Clipped } from "../ui/clipped.js";
import { count, moment, money } from "../ui/format.js";
import { Heading } from "../ui/heading.js";
import { orderPath } from "./paths.js";

const ORDERS: TableDefinition<OrdersQuery["orders"]["nodes"][number], OrderSortField> = {
  noun: "order",
  pageSize: 25,
  sort: { field: "NUMBER", direction: "ASC" },
  columns: [
    {
      label: "Number",
      kind: "code",
      sort: "NUMBER",
      cell: ({ number }) => <Clipped text={number} to={orderPath(number)} />,
    },
    { label: "Customer", kind: "wide", cell: ({ customer }) => <Clipped text={customer?.name ?? null} /> },
    { label: "Placed (UTC)", kind: "long", sort: "PLACED_AT", cell: ({ placedAt }) => moment(placedAt) },
    { label: "Status", kind: "short", sort: "STATUS", cell: ({ status }) => <Badge status={status} /> },
    { label: "Lines", kind: "figure", cell: ({ orderLines }) => count(orderLines.totalCount ?? 0) },
    { label: "Total", kind: "money", sort: "TOTAL", cell: ({ total, currency }) => money(total, currency) },
  ],
  filters: [
    { name: "number", label: "Number", input: "text" },
    { name: "customer", label: "Customer", input: "text" },
    { name: "handle", label: "Customer's handle", input: "text", onlyWhenSet: true },
    { name: "status", label: "Status", input: ORDER_STATUSES },
    { name: "from", label: "Placed from", input: "date" },
    { name: "to", label: "Placed to", input: "date" },
    { name: "least", label: "Total at least", input: "decimal" },
  ],
};

function filterOf({ number, customer, handle, status, from, to, least }: FilterValues): OrderFilter {
  return {
    number: containing(number),
    customer: ifAny({ name: containing(customer), handle: ifAny({ eq: handle }) }),
    status: oneOf(ORDER_STATUSES, status),
    placedAt: ifAny({ gte: from && `${from}T00:00:00Z`, lte: to && `${to}T23:59:59.999999Z` }),
    total: ifAny({ gte: least }),
  };
}

export function OrdersPage(): ReactNode {
  const view = useView(ORDERS);
  const query = useQuery(OrdersDocument, {
    variables: { ...view.paging, filter: ifAny(filterOf(view.filters)) },
    fetchPolicy: "no-cache",
  });
  return (
    <>
      <Heading title="Orders" />
      <PagedTable
        table={ORDERS}
        view={view}
        query={query}
        page={(query.data ?? query.previousData)?.orders}
      />
    </>
  );
}
