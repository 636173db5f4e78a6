import { useQuery } from "@apollo/client/react";
import { useState, type ReactNode } from "react";
import { useWrite } from "../api/use-write.js";
import { EditForm } from "../form/edit-form.js";
import { LineCountDocument, ShipLinesDocument, type OrderLineFilter } from "../generated/operations.js";
import type { OrderFormProps } from "../orders/order-forms.js";
import { counted } from "../ui/format.js";
import { Awaited, reload } from "../ui/states.js";

type Props = OrderFormProps & { readonly filter: OrderLineFilter | undefined };

/** The lines of one request, which are few enough for the server's statement timeout. */
const PART = 10_000;

/** Ships what the list's filter matches. */
export function ShipForm({ order, filter, onChange, close }: Props): ReactNode {
  const ship = useWrite(ShipLinesDocument);
  const [shipped, setShipped] = useState(0);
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

  const refresh = (): Promise<void> => onChange().then(() => reload(query));

  async function shipInParts(count: number, shippedAt: string | undefined): Promise<void> {
    let done = 0;
    try {
      for (; done < count; done += PART) {
        setShipped(done);
        // Each part raises the version, so only the first can be checked against the one that was shown.
        const ifVersion = done === 0 ? order.version : undefined;
        await ship({ orderId: order.id, ifVersion, filter, shippedAt, first: Math.min(PART, count - done) });
      }
    } catch (error) {
      // The earlier parts stay shipped, so the button must offer the rest.
      if (done > 0) await refresh();
      throw error;
    } finally {
      setShipped(0);
    }
  }

  return (
    <>
      <p>This marks {which} as shipped. Those already shipped keep their dates.</p>
      <EditForm
        fields={[{ name: "day", label: "Shipped on (UTC), if not now", input: "date" }]}
        action={`Ship ${counted(waiting, "line")}`}
        save={({ day }) => shipInParts(waiting, day ? `${day}T00:00:00Z` : undefined)}
        onChange={refresh}
        close={close}
      >
        {shipped > 0 && <span role="status">{counted(shipped, "line")} shipped so far.</span>}
      </EditForm>
    </>
  );
}
