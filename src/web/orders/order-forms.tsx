import { useQuery } from "@apollo/client/react";
import type { ReactNode } from "react";
import { useNavigate } from "react-router";
import { CURRENT_CUSTOMER } from "../customers/customer-choices.js";
import { EditForm } from "../form/edit-form.js";
import { oddBeside, oddDate } from "../form/warnings.js";
import {
  CreateOrderDocument,
  DeleteOrderDocument,
  LatestCurrencyDocument,
  SetOrderStatusDocument,
  UpdateOrderDocument,
  type OrderStatus,
  type WholeOrderFragment,
} from "../generated/operations.js";
import { pathTo } from "../paths.js";
import { ORDER_STATUSES } from "../ui/badge.js";
import { counted, money } from "../ui/format.js";
import { Awaited } from "../ui/states.js";
import { CURRENCY_CHOICES } from "./currency-choices.js";

export interface OrderFormProps {
  readonly order: WholeOrderFragment;
  /** Reads the order again. */
  readonly onChange: () => Promise<void>;
}

const CUSTOMER = { name: "customerId", label: "Customer", input: CURRENT_CUSTOMER, unset: "Guest" } as const;
const NUMBER = { name: "number", label: "Number", input: "text" } as const;
const PLACED = { name: "placedAt", label: "Placed (UTC)", input: "moment", warn: oddDate } as const;
const CURRENCY = { name: "currency", label: "Currency", input: CURRENCY_CHOICES, unset: "None" } as const;

/** Starts with the currency of the latest order, which in most shops is the only one. */
export function NewOrderForm({ customerId }: { readonly customerId?: string }): ReactNode {
  const navigate = useNavigate();
  const query = useQuery(LatestCurrencyDocument, { fetchPolicy: "no-cache" });
  return (
    <Awaited query={query} what="the form">
      <EditForm
        says="You add its lines next."
        fields={[
          CUSTOMER,
          { ...PLACED, label: "Placed (UTC), if not now" },
          CURRENCY,
          { ...NUMBER, unset: "The next free one" },
        ]}
        initial={{ customerId, currency: query.data?.orders.nodes[0]?.currency ?? undefined }}
        action="Create the order"
        save={async (write, input) => {
          const { number } = (await write(CreateOrderDocument, { input })).createOrder.order;
          return { message: `Created order ${number}.`, next: () => navigate(pathTo("orders", number)) };
        }}
      />
    </Awaited>
  );
}

export function OrderForm({ order, onChange }: OrderFormProps): ReactNode {
  const navigate = useNavigate();
  const { id, version, number, customer, placedAt, currency } = order;
  const warn = (code: string): string | undefined =>
    currency && order.total !== "0"
      ? `Amounts are not converted: ${money(order.total, currency)} becomes the same figure in ${code}.`
      : undefined;
  return (
    <EditForm
      {...{ version, onChange }}
      fields={[CUSTOMER, { ...PLACED, required: true }, { ...CURRENCY, warn }, { ...NUMBER, required: true }]}
      stored={{ customerId: customer?.id, placedAt, currency, number }}
      action="Save"
      save={async (write, input, ifVersion) => {
        await write(UpdateOrderDocument, { id, ifVersion, input });
        const now = input.number ?? number;
        const next = (): unknown => now === number || navigate(pathTo("orders", now), { replace: true });
        return { message: `Saved order ${now}.`, next };
      }}
    />
  );
}

export function StatusForm({ order: { id, version, number, status }, onChange }: OrderFormProps): ReactNode {
  return (
    <EditForm
      {...{ version, onChange }}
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

export function MoneyForm({ order, onChange }: OrderFormProps): ReactNode {
  const { id, version, number, discount, shipping, tax, taxIncluded } = order;
  const amount = { input: "decimal", unset: "None", warn: oddBeside(order.total) } as const;
  return (
    <EditForm
      {...{ version, onChange }}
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

export function DeleteOrderForm({ order, onChange }: OrderFormProps): ReactNode {
  const navigate = useNavigate();
  const { id, version, number, orderLines, grandTotal, currency } = order;
  const lines = counted(orderLines.totalCount ?? 0, "line");
  return (
    <EditForm
      {...{ version, onChange }}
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
