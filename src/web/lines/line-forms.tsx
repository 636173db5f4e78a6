import { skipToken, useQuery } from "@apollo/client/react";
import { use, useState, type ReactNode } from "react";
import { Link } from "react-router";
import { explain, Explained } from "../api/explain.js";
import { useRead } from "../api/read.js";
import { useIsStaff } from "../api/session.js";
import type { Write } from "../api/write.js";
import { PRODUCT_CHOICES } from "../choices.js";
import type { FieldDefinition } from "../form/definition.js";
import { EditForm } from "../form/edit-form.js";
import { typedNumber } from "../form/numbers.js";
import { ShownAs } from "../form/use-save.js";
import { oddAmount, oddQuantity, oddShipping } from "../form/warnings.js";
import {
  AddLineDocument,
  DeleteLineDocument,
  LastPriceDocument,
  LineDocument,
  LinesDocument,
  ShipLinesDocument,
  UpdateLineDocument,
  type LineRowFragment,
  type OrderLineFilter,
  type WholeOrderFragment,
} from "../generated/operations.js";
import type { OrderFormProps } from "../orders/order-forms.js";
import { pathTo } from "../subject.js";
import Big from "big.js";
import { DialogContext } from "../ui/dialog.js";
import { count, counted, exactMoney, money } from "../ui/format.js";
import { Awaited, Problem } from "../ui/states.js";
import { Facts } from "../ui/text.js";

type Name = "quantity" | "unitPrice" | "ownAmount" | "shippedAt" | "description";

/** The lines of one request, which are few enough for the server's statement timeout. */
const PART = 10_000;

function cautionOn({ status }: WholeOrderFragment): string | undefined {
  return status === "CANCELLED" ? "This order is cancelled." : undefined;
}

function fieldsIn(order: WholeOrderFragment): FieldDefinition<Name>[] {
  const warn = (dateTime: string): string | undefined =>
    cautionOn(order) ?? oddShipping(order.placedAt)(dateTime);
  return [
    { name: "quantity", label: "Quantity", input: "decimal", required: true, warn: oddQuantity },
    { name: "unitPrice", label: "Unit price", input: "decimal", required: true, warn: oddAmount },
    { name: "ownAmount", label: "Own total", input: "decimal", unset: "Quantity × price", warn: oddAmount },
    { name: "shippedAt", label: "Shipped on (UTC)", input: "date", warn },
    { name: "description", label: "Description", input: "text" },
  ];
}

function describe(
  { lineNumber, quantity, product, amount }: LineRowFragment,
  currency: string | null,
): string {
  return `line ${count(lineNumber)}: ${count(quantity)} × ${product.name}, ${money(amount, currency)}`;
}

interface AddProps extends OrderFormProps {
  /** Brings a line into sight, or says why it cannot. */
  readonly show: (line: LineRowFragment) => Promise<string | undefined>;
}

/** It sends no version, since a new line overwrites nobody's change. */
export function AddLineForm({ order, show }: AddProps): ReactNode {
  const { wasClosed } = use(DialogContext);
  const [sku, setSku] = useState("");
  const currency = order.currency ? { eq: order.currency } : { isNull: true };
  const last = useQuery(LastPriceDocument, sku ? { variables: { sku, currency } } : skipToken);
  const price = sku && last.data?.product?.orderLines.nodes[0]?.unitPrice;
  return (
    <EditForm<Name | "sku">
      says="If the product has been sold in this currency, its last price is filled in."
      caution={cautionOn(order)}
      fields={[
        {
          name: "sku",
          label: "Product",
          input: PRODUCT_CHOICES,
          required: true,
          unset: "Search by name or SKU",
        },
        ...fieldsIn(order),
      ]}
      suggested={{ unitPrice: price && typedNumber(price) }}
      onType={(name, text) => name === "sku" && setSku(text)}
      action="Add"
      save={async (write, changes) => {
        const line = {
          ...changes,
          sku,
          quantity: Number(changes.quantity),
          unitPrice: changes.unitPrice ?? "",
        };
        const { addOrderLines } = await write(AddLineDocument, { orderId: order.id, line });
        const added = addOrderLines.orderLineEdges[0]?.node as LineRowFragment;
        // The line is stored, whether or not it can be shown.
        const remark = wasClosed() ? undefined : await show(added).catch(() => undefined);
        return `Added ${describe(added, order.currency)}. ${remark ?? ""}`.trim();
      }}
    />
  );
}

function EditLineForm({ order, line }: OrderFormProps & { readonly line: LineRowFragment }): ReactNode {
  const [isDeleting, setDeleting] = useState(false);
  const { id, quantity, unitPrice, ownAmount, shippedAt, description } = line;

  // One form for both, so that the focus and what was typed outlast a change of mind.
  return (
    <EditForm
      says={isDeleting && `This deletes ${describe(line, order.currency)}.`}
      fields={isDeleting ? [] : fieldsIn(order)}
      stored={{ quantity: String(quantity), unitPrice, ownAmount, shippedAt, description }}
      action={isDeleting ? "Delete for good" : "Save"}
      isDestructive={isDeleting}
      save={async (write, changes, ifVersion) => {
        if (isDeleting) {
          await write(DeleteLineDocument, { id, ifVersion });
          return `Deleted ${describe(line, order.currency)}.`;
        }
        const input = {
          ...changes,
          quantity: typeof changes.quantity === "string" ? Number(changes.quantity) : changes.quantity,
        };
        const { updateOrderLine } = await write(UpdateLineDocument, { id, ifVersion, input });
        return `Saved ${describe(updateOrderLine.orderLine, order.currency)}.`;
      }}
    >
      <button type="button" className="quiet" onClick={() => setDeleting(!isDeleting)}>
        {isDeleting ? "Keep the line" : "Delete the line"}
      </button>
    </EditForm>
  );
}

interface ShipProps extends OrderFormProps {
  readonly filter: OrderLineFilter | undefined;
  /** The lines that it matches, in words. */
  readonly which: string;
  readonly onShipped?: () => void;
}

/** Ships what a filter matches. The count comes with the order's version, so it is exactly what gets shipped. */
export function ShipForm({ order, filter, which, onShipped }: ShipProps): ReactNode {
  const [shipped, setShipped] = useState(0);
  const unshipped = { and: [filter ?? {}, { shippedAt: { isNull: true } }] };
  const reading = useRead(LinesDocument, { orderId: order.id, filter: unshipped, first: 1, lands: true });
  const counting = reading.data?.order;
  const waiting = counting?.orderLines.totalCount ?? 0;
  if (!counting || waiting === 0) {
    return (
      <Awaited reading={reading} what="the count">
        <p role="status">Nothing is waiting to be shipped among {which}.</p>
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
      onShipped?.();
      return `Shipped ${counted(waiting, "line")}.`;
    } catch (error) {
      throw done > 0 ? new Explained(`Only ${counted(done, "line")} were shipped. ${explain(error)}`) : error;
    } finally {
      setShipped(0);
    }
  }

  const warn = oddShipping(order.placedAt);
  return (
    <ShownAs reload={reading.reload}>
      <EditForm
        says={`This marks ${which} as shipped. Those already shipped keep their dates.`}
        caution={cautionOn(order)}
        fields={[{ name: "day", label: "Shipped on (UTC), if not now", input: "date", warn }]}
        action={`Ship ${counted(waiting, "line")}`}
        save={(write, { day }) => shipInParts(write, day, counting.version)}
      >
        {shipped > 0 && <span role="status">{counted(shipped, "line")} shipped so far.</span>}
      </EditForm>
    </ShownAs>
  );
}

/** How many details are shown at first, and the most that one request can read. */
const [FEW_DETAILS, MOST_DETAILS] = [20, 1000];

/** Reads the line afresh with its order's version, since the list's copy may be old. */
export function LineDialog({ id, order }: OrderFormProps & { readonly id: string }): ReactNode {
  const isStaff = useIsStaff();
  const [asked, setAsked] = useState(FEW_DETAILS);
  const reading = useRead(LineDocument, { id, details: asked });
  const line = reading.data?.node;
  if (line?.__typename !== "OrderLine") {
    return (
      <Awaited reading={reading} what="the line">
        <Problem>This line has been deleted.</Problem>
      </Awaited>
    );
  }

  const { product, quantity, unitPrice, amount, description, details } = line;
  const unseen = (details.totalCount ?? 0) - details.nodes.length;
  const usual = usualAmount(line);
  const sum = `${count(quantity)} × ${exactMoney(unitPrice, order.currency)}`;
  return (
    <>
      <Facts
        facts={[
          ["Product", <Link to={pathTo("products", product.sku)}>{product.name}</Link>],
          ["SKU", product.sku],
          ["Category", product.category],
          ["Tags", product.tags.join(", ")],
          ["Description", description !== product.name && description],
          ["Amount", exactMoney(amount, order.currency)],
        ]}
      />
      {usual && (
        <p className="marked">
          This line was given a total of its own, as for a discount. {sum} would be{" "}
          {exactMoney(usual, order.currency)}.
        </p>
      )}
      {details.nodes[0] && <Facts facts={details.nodes.map(({ name, value }) => [name, value || "—"])} />}
      {unseen > 0 && (
        <button type="button" aria-disabled={asked === MOST_DETAILS} onClick={() => setAsked(MOST_DETAILS)}>
          {counted(unseen, "more detail")}
        </button>
      )}
      {isStaff && (
        <ShownAs version={line.order.version} reload={reading.reload}>
          <EditLineForm order={order} line={line} />
        </ShownAs>
      )}
    </>
  );
}

/** Quantity × price, if the line has a total of its own that differs from it. */
export function usualAmount({ ownAmount, quantity, unitPrice }: LineRowFragment): string | undefined {
  const usual = new Big(quantity).times(unitPrice);
  return ownAmount === null || usual.eq(ownAmount) ? undefined : usual.toFixed();
}
