import { useQuery } from "@apollo/client/react";
import type { ReactNode } from "react";
import { useWrite } from "../api/use-write.js";
import { EditForm } from "../form/edit-form.js";
import { LineCountDocument, ShipLinesDocument, type OrderLineFilter } from "../generated/operations.js";
import type { OrderFormProps } from "../orders/order-forms.js";
import { counted } from "../ui/format.js";
import { Awaited, reload } from "../ui/states.js";

type Props = OrderFormProps & { readonly filter: OrderLineFilter | undefined };

/** Ships what the list's filter matches, in one request however many lines that is. */
export function ShipForm({ order, filter, onChange, close }: Props): ReactNode {
  const ship = useWrite(ShipLinesDocument);
  const query = useQuery(LineCountDocument, {
    variables: { orderId: order.id, filter: { and: [filter ?? {}, { shippedAt: { isNull: true } }] } },
    fetchPolicy: "no-cache",
  });
  const waiting = (query.data ?? query.previousData)?.order?.orderLines.totalCount;
  const which = filter ? "the lines that match the filters" : "this order's lines";
  if (!waiting) {
    return (
      <Awaited query={query} what="the count">
        <p role="status">None of {which} is waiting to be shipped.</p>
      </Awaited>
    );
  }

  return (
    <>
      <p>This marks {which} as shipped. Those already shipped keep their dates.</p>
      <EditForm
        fields={[{ name: "day", label: "Shipped on (UTC), if not now", input: "date" }]}
        action={`Ship ${counted(waiting, "line")}`}
        save={({ day }) =>
          ship({
            orderId: order.id,
            ifVersion: order.version,
            filter,
            shippedAt: day ? `${day}T00:00:00Z` : undefined,
          })
        }
        onChange={() => onChange().then(() => reload(query))}
        close={close}
      />
    </>
  );
}
