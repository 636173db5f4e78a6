import type { ReactNode } from "react";
import type { CustomerStatus, OrderStatus } from "../generated/operations.js";

export const ORDER_STATUSES: Record<OrderStatus, string> = {
  OPEN: "Open",
  PAID: "Paid",
  SHIPPED: "Shipped",
  CANCELLED: "Cancelled",
};

export const CUSTOMER_STATUSES: Record<CustomerStatus, string> = {
  REGISTERED: "Awaiting authorization",
  ACTIVE: "Active",
};

const LABELS = { ...ORDER_STATUSES, ...CUSTOMER_STATUSES, ARCHIVED: "Archived" };

export function Badge({ status }: { readonly status: keyof typeof LABELS }): ReactNode {
  return <span className={`badge ${status.toLowerCase()}`}>{LABELS[status]}</span>;
}
