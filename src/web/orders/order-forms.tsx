import { useQuery } from "@apollo/client/react";
import { useState, type ReactNode } from "react";
import { useNavigate } from "react-router";
import { CURRENCY_CHOICES, CURRENT_CUSTOMER } from "../choices.js";
import { EditForm } from "../form/edit-form.js";
import { oddBeside, oddDate } from "../form/warnings.js";
import {
  CreateOrderDocument,
  DeleteOrderDocument,
  LatestCurrencyDocument,
  SetOrderStatusDocument,
  UpdateOrderDocument,
  type LatestCurrencyQuery,
  type OrderStatus,
  type WholeOrderFragment,
} from "../generated/operations.js";
import { pathTo } from "../subject.js";
import { counted, money } from "../ui/format.js";
import { ORDER_STATUSES } from "../ui/text.js";

export interface OrderFormProps {
  readonly order: WholeOrderFragment;
}

const CUSTOMER = { name: "customerId", label: "Customer", input: CURRENT_CUSTOMER, unset: "Guest" } as const;
const NUMBER = { name: "number", label: "Number", input: "text" } as const;
const PLACED = { name: "placedAt", label: "Placed (UTC)", input: "moment", warn: oddDate } as const;
const CURRENCY = { name: "currency", label: "Currency", input: CURRENCY_CHOICES, unset: "None" } as const;

/** Suggests the currency of the customer's latest order, or else of the shop's. */
export function NewOrderForm(props: { readonly customerId?: string }): ReactNode {
  const navigate = useNavigate();
  const [customerId, setCustomerId] = useState(props.customerId);
  const latest = useQuery(LatestCurrencyDocument, { variables: { customerId, isKnown: !!customerId } });
  const currencyIn = (data: LatestCurrencyQuery | undefined): string | undefined =>
    (data?.customer?.orders.nodes[0] ?? data?.orders.nodes[0])?.currency ?? undefined;
  return (
    <EditForm
      says="You add its lines next."
      fields={[
        CUSTOMER,
        { ...PLACED, label: "Placed (UTC), if not now" },
        CURRENCY,
        { ...NUMBER, unset: "The next free one" },
      ]}
      suggested={{ customerId, currency: currencyIn(latest.data) }}
      onType={(name, text) => name === "customerId" && setCustomerId(text)}
      action="Create the order"
      save={async (write, changes) => {
        // Whoever is quicker than the suggestion still gets it.
        const currency = currencyIn(latest.data ?? (await latest.refetch()).data);
        const { number } = (await write(CreateOrderDocument, { input: { currency, ...changes } })).createOrder
          .order;
        return { message: `Created order ${number}.`, next: () => navigate(pathTo("orders", number)) };
      }}
    />
  );
}

export function OrderForm({ order }: OrderFormProps): ReactNode {
  const { id, number, customer, placedAt, currency } = order;
  const warn = (code: string): string | undefined =>
    currency && order.total !== "0"
      ? `Amounts are not converted: ${money(order.total, currency)} becomes the same figure in ${code}.`
      : undefined;
  return (
    <EditForm
      fields={[CUSTOMER, { ...PLACED, required: true }, { ...CURRENCY, warn }, { ...NUMBER, required: true }]}
      stored={{ customerId: customer?.id, placedAt, currency, number }}
      action="Save"
      save={async (write, input, ifVersion) => {
        await write(UpdateOrderDocument, { id, ifVersion, input });
        return `Saved order ${input.number ?? number}.`;
      }}
    />
  );
}

export function StatusForm({ order: { id, number, status } }: OrderFormProps): ReactNode {
  return (
    <EditForm
      fields={[{ name: "status", label: "New status", input: ORDER_STATUSES, required: true }]}
      stored={{ status }}
      action="Save"
      save={async (write, changes, ifVersion) => {
        const chosen = (changes.status ?? status) as OrderStatus;
        await write(SetOrderStatusDocument, { id, ifVersion, status: chosen });
        return `Order ${number} is now ${ORDER_STATUSES[chosen].toLowerCase()}.`;
      }}
    />
  );
}

export function MoneyForm({ order }: OrderFormProps): ReactNode {
  const { id, number, discount, shipping, tax, taxIncluded } = order;
  const amount = { input: "decimal", unset: "None", warn: oddBeside(order.total) } as const;
  return (
    <EditForm
      says={`The lines come to ${money(order.total, order.currency)}.`}
      fields={[
        { name: "discount", label: "Discount", ...amount },
        { name: "shipping", label: "Shipping", ...amount },
        { name: "tax", label: "Tax", ...amount },
        {
          name: "included",
          label: "Tax is",
          input: { no: "Added on top", yes: "In the lines' amounts" },
          required: true,
        },
      ]}
      stored={{ discount, shipping, tax, included: taxIncluded ? "yes" : "no" }}
      action="Save"
      save={async (write, { included, ...amounts }, ifVersion) => {
        const input = { ...amounts, taxIncluded: included ? included === "yes" : undefined };
        await write(UpdateOrderDocument, { id, ifVersion, input });
        return `Saved order ${number}.`;
      }}
    />
  );
}

export function DeleteOrderForm({ order }: OrderFormProps): ReactNode {
  const navigate = useNavigate();
  const { id, number, orderLines, grandTotal, currency } = order;
  const lines = counted(orderLines.totalCount ?? 0, "line");
  return (
    <EditForm
      says={`This deletes order ${number}, with its ${lines} and a grand total of ${money(grandTotal, currency)}. It cannot be undone. To keep a record, change its status to Cancelled instead.`}
      action="Delete for good"
      isDestructive
      save={async (write, _changes, ifVersion) => {
        await write(DeleteOrderDocument, { id, ifVersion });
        return { message: `Deleted order ${number}.`, next: () => navigate("/orders", { replace: true }) };
      }}
    />
  );
}
