import { useQuery } from "@apollo/client/react";
import { useState, type ReactNode } from "react";
import { explain, Explained } from "../api/explain.js";
import type { Write } from "../api/write.js";
import { EditForm } from "../form/edit-form.js";
import { oddShipping } from "../form/warnings.js";
import { LineCountDocument, ShipLinesDocument, type OrderLineFilter } from "../generated/operations.js";
import type { OrderFormProps } from "../orders/order-forms.js";
import { counted } from "../ui/format.js";
import { Awaited, reload } from "../ui/states.js";

/** The lines of one request, which are few enough for the server's statement timeout. */
const PART = 10_000;

interface Props extends OrderFormProps {
  readonly filter: OrderLineFilter | undefined;
  /** The filter, in words. */
  readonly described: string;
}

/** Ships what the list's filter matches. The count comes with the order's version, so it is exactly what gets shipped. */
export function ShipForm({ order, filter, described, onChange }: Props): ReactNode {
  const [shipped, setShipped] = useState(0);
  const query = useQuery(LineCountDocument, {
    variables: { orderId: order.id, filter: { and: [filter ?? {}, { shippedAt: { isNull: true } }] } },
    fetchPolicy: "no-cache",
  });
  const counting = (query.data ?? query.previousData)?.order;
  const waiting = counting?.orderLines.totalCount ?? 0;
  const which = filter ? `the lines that match ${described}` : "this order's lines";
  if (!counting || waiting === 0) {
    return (
      <Awaited query={query} what="the count">
        <p role="status">None of {which} is waiting to be shipped.</p>
      </Awaited>
    );
  }

  async function shipInParts(
    write: Write,
    shippedAt: string | null | undefined,
    ifVersion: number,
  ): Promise<string> {
    let done = 0;
    try {
      for (; done < waiting; done += PART) {
        setShipped(done);
        const part = {
          orderId: order.id,
          ifVersion,
          filter,
          shippedAt,
          first: Math.min(PART, waiting - done),
        };
        ifVersion = (await write(ShipLinesDocument, part)).shipOrderLines.order.version;
      }
      return `Shipped ${counted(waiting, "line")}.`;
    } catch (error) {
      throw done > 0 ? new Explained(`Only ${counted(done, "line")} were shipped. ${explain(error)}`) : error;
    } finally {
      setShipped(0);
    }
  }

  return (
    <EditForm
      says={`This marks ${filter ? which : `all of ${which}`} as shipped. Those already shipped keep their dates.`}
      fields={[
        {
          name: "day",
          label: "Shipped on (UTC), if not now",
          input: "date",
          warn: oddShipping(order.placedAt),
        },
      ]}
      action={`Ship ${counted(waiting, "line")}`}
      save={(write, { day }) => shipInParts(write, day, counting.version)}
      onChange={() => onChange().then(() => reload(query))}
    >
      {shipped > 0 && <span role="status">{counted(shipped, "line")} shipped so far.</span>}
    </EditForm>
  );
}
