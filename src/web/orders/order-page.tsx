import { useQuery } from "@apollo/client/react";
import type { ReactNode } from "react";
import { Link, useLocation } from "react-router";
import { OrderDocument } from "../generated/operations.js";
import { Badge } from "../ui/badge.js";
import { Clipped } from "../ui/clipped.js";
import { Facts } from "../ui/facts.js";
import { moment, money } from "../ui/format.js";
import { Heading } from "../ui/heading.js";
import { Failure, Loading } from "../ui/states.js";
import { CsvDownload } from "./csv-download.js";
import { Lines } from "./lines.js";
import { orderNumberIn, ordersOfPath } from "./paths.js";

export function OrderPage(): ReactNode {
  const number = orderNumberIn(useLocation().pathname);
  const { data, loading, error, refetch } = useQuery(OrderDocument, {
    variables: { number },
    fetchPolicy: "no-cache",
  });
  const order = data?.order;

  function contents(): ReactNode {
    if (loading) return <Loading what="the order" />;
    if (error) return <Failure error={error} retry={() => refetch()} />;
    if (!order) {
      return (
        <p className="card state" role="status">
          There is no such order. <Link to="/orders">See all orders</Link>
        </p>
      );
    }
    const { customer, placedAt, status, total, currency } = order;
    return (
      <>
        <Facts
          facts={[
            [
              "Customer",
              <Clipped
                text={customer?.name ?? null}
                to={customer ? ordersOfPath(customer.handle) : undefined}
              />,
            ],
            ["Placed (UTC)", moment(placedAt)],
            ["Status", <Badge status={status} />],
            ["Total", money(total, currency)],
          ]}
        />
        <Lines orderId={order.id} currency={currency} />
      </>
    );
  }

  return (
    <>
      <div className="title">
        <Heading title={`Order ${number}`} />
        {order && <CsvDownload number={number} />}
      </div>
      {contents()}
    </>
  );
}
