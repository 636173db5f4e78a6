import type { ReactNode } from "react";
import { Link } from "react-router";
import { useIsStaff } from "../api/viewer.js";
import { Action } from "../form/action.js";
import { Heading } from "../ui/heading.js";
import { NewOrderForm } from "./order-forms.js";
import { OrderList } from "./order-list.js";

export function OrdersPage(): ReactNode {
  const howToImport = (
    <>
      There are no orders yet. <Link to="/import">Import a file</Link> that your shop has exported, or run{" "}
      <code>npx pagebound import orders.csv</code>.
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
