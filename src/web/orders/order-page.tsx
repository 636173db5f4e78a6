import type { ReactNode } from "react";
import { Link } from "react-router";
import { OrderDocument, type WholeOrderFragment } from "../generated/operations.js";
import { LineList } from "../lines/line-list.js";
import { pathTo, SubjectPage } from "../subject.js";
import { Action } from "../ui/dialog.js";
import { moment, money } from "../ui/format.js";
import { Badge, Facts, type Fact } from "../ui/text.js";
import { DeleteOrderForm, MoneyForm, OrderForm, StatusForm } from "./order-forms.js";

export function OrderPage(): ReactNode {
  return (
    <SubjectPage
      noun="order"
      query={OrderDocument}
      keyOf={({ number }) => number}
      title={(number) => `Order ${number}`}
      actions={(order) => (
        <>
          <Action label="Edit order">
            <OrderForm order={order} />
          </Action>
          <Action label="Change status">
            <StatusForm order={order} />
          </Action>
          <Action label="Edit money">
            <MoneyForm order={order} />
          </Action>
          <Action label="Delete order">
            <DeleteOrderForm order={order} />
          </Action>
        </>
      )}
    >
      {(order) => (
        <>
          <div className="summary">
            <Facts facts={factsOf(order)} />
            <Facts facts={moneyOf(order)} />
          </div>
          <LineList order={order} />
        </>
      )}
    </SubjectPage>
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
