import { useQuery } from "@apollo/client/react";
import type { ReactNode } from "react";
import { CustomerDocument } from "../generated/operations.js";
import { OrderList } from "../orders/order-list.js";
import { useKeyInPath } from "../paths.js";
import { Badge } from "../ui/badge.js";
import { Facts } from "../ui/facts.js";
import { day } from "../ui/format.js";
import { Heading } from "../ui/heading.js";
import { Awaited, Missing } from "../ui/states.js";

export function CustomerPage(): ReactNode {
  const handle = useKeyInPath();
  const query = useQuery(CustomerDocument, { variables: { handle }, fetchPolicy: "no-cache" });
  const customer = query.data?.customer;

  return (
    <>
      <Heading title={customer?.name ?? handle} />
      {customer ? (
        <>
          <Facts
            facts={[
              ["Handle", customer.handle],
              ["Email", customer.email],
              ["Country", customer.country],
              ["Registered", day(customer.createdAt)],
              ["Status", <Badge status={customer.archivedAt ? "ARCHIVED" : customer.status} />],
            ]}
          />
          <OrderList only={{ handle: customer.handle }} whenEmpty="This customer has no orders yet." />
        </>
      ) : (
        <Awaited query={query} what="the customer">
          <Missing what="customer" section="customers" />
        </Awaited>
      )}
    </>
  );
}
