import { customerStatus, type orderStatus } from "../../../db/tables.js";
import { BadValue } from "../refusal.js";

type OrderStatus = (typeof orderStatus.enumValues)[number];

const WORDS: Record<OrderStatus, string> = {
  OPEN: `open new draft pending pendingpayment unpaid due overdue authorized authorised partiallypaid confirmed
         processing inprocess inprogress onhold disputed unshipped unfulfilled`,
  PAID: "paid partiallyrefunded",
  SHIPPED: "shipped dispatched despatched fulfilled delivered complete completed resolved",
  CANCELLED: "cancelled canceled void voided refunded returned expired failed",
};

const STATUSES = new Map(
  Object.entries(WORDS).flatMap(([status, words]) =>
    words.split(/\s+/).map((word) => [word, status] as const),
  ),
);

function statusOf(text: string): string | undefined {
  return STATUSES.get(text.toLowerCase().replace(/[\s_-]/g, ""));
}

export function readOrderStatus(text: string): string {
  const status = statusOf(text);
  if (status) return status;
  throw new BadValue(
    "is not a status like open, paid, shipped or cancelled. To leave the column unread, pass --map status=",
  );
}

/** Some shops keep payment, fulfillment and cancellation in three columns. The furthest step wins. */
export function furthestStatus(
  status: string | null,
  fulfillment: string | null,
  cancelled: boolean,
): string | null {
  if (cancelled || status === "CANCELLED") return "CANCELLED";
  return fulfillment !== null && statusOf(fulfillment) === "SHIPPED" ? "SHIPPED" : status;
}

export function readCustomerStatus(text: string): string {
  if (customerStatus.enumValues.some((status) => status === text)) return text;
  throw new BadValue(`is not ${customerStatus.enumValues.join(" or ")}`);
}
