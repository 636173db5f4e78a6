import type { ReactNode } from "react";
import { CustomerDocument } from "../generated/operations.js";
import { OrderList } from "../orders/order-list.js";
import { NewOrderForm } from "../orders/order-forms.js";
import { SubjectPage } from "../subject.js";
import { Action } from "../ui/dialog.js";
import { day } from "../ui/format.js";
import { Badge, Facts } from "../ui/text.js";
import { ArchiveForm, AuthorizeForm, awaitsAuthorization, CustomerForm } from "./customer-forms.js";

export function CustomerPage(): ReactNode {
  return (
    <SubjectPage
      noun="customer"
      query={CustomerDocument}
      keyOf={({ handle }) => handle}
      title={(handle, customer) => customer?.name ?? handle}
      actions={(customer) => (
        <>
          {!customer.archivedAt && (
            <Action label="New order">
              <NewOrderForm customerId={customer.id} />
            </Action>
          )}
          {awaitsAuthorization(customer) && (
            <Action label="Authorize">
              <AuthorizeForm rows={[customer]} />
            </Action>
          )}
          <Action label="Edit customer">
            <CustomerForm customer={customer} />
          </Action>
          <Action label={customer.archivedAt ? "Restore" : "Archive"}>
            <ArchiveForm customer={customer} />
          </Action>
        </>
      )}
    >
      {({ handle, email, country, createdAt, archivedAt, status }) => (
        <>
          <Facts
            facts={[
              ["Handle", handle],
              ["Email", email],
              ["Country", country],
              ["Registered", day(createdAt)],
              ["Status", <Badge status={archivedAt ? "ARCHIVED" : status} />],
            ]}
          />
          <OrderList only={{ handle }} whenEmpty="This customer has no orders yet." />
        </>
      )}
    </SubjectPage>
  );
}
