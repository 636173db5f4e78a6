import { useQuery } from "@apollo/client/react";
import type { ReactNode } from "react";
import { Link } from "react-router";
import { useLive } from "../api/use-live.js";
import { Action, PageActions } from "../form/action.js";
import { OrderDocument, OrderVersionDocument, type WholeOrderFragment } from "../generated/operations.js";
import { LineList } from "../lines/line-list.js";
import { pathTo, useKeyInPath } from "../paths.js";
import { Badge } from "../ui/badge.js";
import { Facts, type Fact } from "../ui/facts.js";
import { moment, money } from "../ui/format.js";
import { Heading } from "../ui/heading.js";
import { Awaited, Missing, reload } from "../ui/states.js";
import { DeleteOrderForm, MoneyForm, OrderForm, StatusForm } from "./order-forms.js";

export function OrderPage(): ReactNode {
  const number = useKeyInPath();
  const query = useQuery(OrderDocument, { variables: { number }, fetchPolicy: "no-cache" });
  // The page stays, with its dialog and its place in the list, while the order is read again.
  const order = (query.data ?? query.previousData)?.order;
  const onChange = (): Promise<void> => reload(query);
  // Every change to an order or its lines raises its version.
  useLive(OrderVersionDocument, order ? { id: order.id } : undefined, (now) => {
    if (now.order?.version !== order?.version) void onChange();
  });

  return (
    <>
      <div className="title">
        <Heading title={`Order ${number}`} />
        {order && (
          <PageActions>
            <Action label="Edit order">
              <OrderForm {...{ order, onChange }} />
            </Action>
            <Action label="Change status">
              <StatusForm {...{ order, onChange }} />
            </Action>
            <Action label="Edit money">
              <MoneyForm {...{ order, onChange }} />
            </Action>
            <Action label="Delete order">
              <DeleteOrderForm {...{ order, onChange }} />
            </Action>
          </PageActions>
        )}
      </div>
      {(!order || query.error) && (
        <Awaited query={query} what="the order">
          <Missing what="order" section="orders" />
        </Awaited>
      )}
      {order && (
        <>
          <div className="summary">
            <Facts facts={factsOf(order)} />
            <Facts facts={moneyOf(order)} />
          </div>
          <LineList order={order} onChange={onChange} />
        </>
      )}
    </>
  );
}

function factsOf({ customer, placedAt, status }: WholeOrderFragment): Fact[] {
  return [
    ["Customer", customer ? <Link to={pathTo("customers", customer.handle)}>{customer.name}</Link> : "Guest"],
    ["Placed (UTC)", moment(placedAt)],
    ["Status", <Badge status={status} />],
  ];
}

function moneyOf(order: WholeOrderFragment): Fact[] {
  const unlessZero = (amount: string): string | undefined =>
    amount === "0" ? undefined : money(amount, order.currency);
  return [
    ["Sum of lines", money(order.total, order.currency)],
    ["Less discount", unlessZero(order.discount)],
    ["Shipping", unlessZero(order.shipping)],
    [order.taxIncluded ? "Tax, included" : "Tax", unlessZero(order.tax)],
    ["Grand total", money(order.grandTotal, order.currency)],
  ];
}
