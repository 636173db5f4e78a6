import { useQuery } from "@apollo/client/react";
import type { ReactNode } from "react";
import { Action, PageActions } from "../form/action.js";
import { CustomerDocument } from "../generated/operations.js";
import { NewOrderForm } from "../orders/order-forms.js";
import { OrderList } from "../orders/order-list.js";
import { useKeyInPath } from "../paths.js";
import { Badge } from "../ui/badge.js";
import { Facts } from "../ui/facts.js";
import { day } from "../ui/format.js";
import { Heading } from "../ui/heading.js";
import { Awaited, Missing, reload } from "../ui/states.js";
import { ArchiveForm, AuthorizeForm, awaitsAuthorization, CustomerForm } from "./customer-forms.js";

export function CustomerPage(): ReactNode {
  const handle = useKeyInPath();
  const query = useQuery(CustomerDocument, { variables: { handle }, fetchPolicy: "no-cache" });
  const customer = (query.data ?? query.previousData)?.customer;
  const onChange = (): Promise<void> => reload(query);

  return (
    <>
      <div className="title">
        <Heading title={customer?.name ?? handle} />
        {customer && (
          <PageActions>
            {!customer.archivedAt && (
              <Action label="New order">
                <NewOrderForm customerId={customer.id} />
              </Action>
            )}
            {awaitsAuthorization(customer) && (
              <Action label="Authorize">
                <AuthorizeForm customers={[customer]} onChange={onChange} />
              </Action>
            )}
            <Action label="Edit customer">
              <CustomerForm {...{ customer, onChange }} />
            </Action>
            <Action label={customer.archivedAt ? "Restore" : "Archive"}>
              <ArchiveForm {...{ customer, onChange }} />
            </Action>
          </PageActions>
        )}
      </div>
      {(!customer || query.error) && (
        <Awaited query={query} what="the customer">
          <Missing what="customer" section="customers" />
        </Awaited>
      )}
      {customer && (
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
          <OrderList
            key={customer.name}
            only={{ handle: customer.handle }}
            whenEmpty="This customer has no orders yet."
          />
        </>
      )}
    </>
  );
}
