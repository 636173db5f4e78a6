// How names, facts and statuses are shown.
import { useEffect, useRef, type ReactNode } from "react";
import { Link, type To } from "react-router";
import type { CustomerStatus, OrderStatus } from "../generated/operations.js";

/** Names the page and the tab. It takes the focus, as a page that the browser had loaded would. */
export function Heading({ title }: { readonly title: string }): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);
  return (
    <h1 ref={heading} tabIndex={-1}>
      <title>{`${title} · Pagebound`}</title>
      <bdi>{title}</bdi>
    </h1>
  );
}

interface ClippedProps {
  readonly text: string | null | undefined;
  /** Makes the text a link. */
  readonly to?: To;
}

/** Users' text on one line, with an ellipsis if it does not fit. The page that it belongs to shows it whole. */
export function Clipped({ text, to }: ClippedProps): ReactNode {
  if (!text) return <span className="muted">—</span>;
  const shared = { className: "clipped", title: text, dir: "auto", children: text };
  return to ? <Link to={to} {...shared} /> : <span {...shared} />;
}

export type Fact = readonly [name: string, value: ReactNode];

/** Leaves out the facts that have no value. */
export function Facts({ facts }: { readonly facts: readonly Fact[] }): ReactNode {
  return (
    <dl className="facts">
      {facts.map(
        ([name, value], index) =>
          value && (
            <div key={index}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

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
