import type { ReactNode } from "react";
import { Link } from "react-router";
import { useIsStaff } from "../api/session.js";
import { Heading } from "../ui/heading.js";
import { OrderList } from "./order-list.js";

export function OrdersPage(): ReactNode {
  const howToImport = (
    <>
      There are no orders yet. <Link to="/import">Import a file</Link> that your shop has exported, or run{" "}
      <code>pagebound import orders.csv</code>.
    </>
  );
  return (
    <>
      <Heading title="Orders" />
      <OrderList whenEmpty={useIsStaff() ? howToImport : undefined} />
    </>
  );
}
