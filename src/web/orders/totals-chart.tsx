import type { ReactNode } from "react";
import { useRead } from "../api/read.js";
import { Field } from "../form/field.js";
import {
  TotalsDocument,
  type OrderFilter,
  type OrderGrouping,
  type OrderStatus,
  type TotalsQuery,
} from "../generated/operations.js";
import { oneOf } from "../list/definition.js";
import type { View } from "../list/view.js";
import { pathTo } from "../subject.js";
import { Bars, type Bar } from "../ui/bars.js";
import { counted, day, money, month } from "../ui/format.js";
import { Awaited } from "../ui/states.js";
import { ORDER_STATUSES } from "../ui/text.js";
import { periodsBetween, type Period } from "./periods.js";

type Group = NonNullable<TotalsQuery["orders"]["groups"]>[number];

const MOST_PERIODS = 1000;
const MOST_GROUPS = 100;

const GROUPINGS: Record<OrderGrouping, string> = {
  DAY: "Day",
  WEEK: "Week",
  MONTH: "Month",
  YEAR: "Year",
  STATUS: "Status",
  CUSTOMER: "Customer",
  COUNTRY: "Country",
  PRODUCT: "Product",
  CATEGORY: "Category",
};

/** Each period's name, from its first day. */
const PERIODS: Record<Period, (start: string) => string> = {
  DAY: day,
  WEEK: (start) => `From ${day(start)}`,
  MONTH: month,
  YEAR: (start) => start.slice(0, 4),
};

interface Props {
  /** If it asks for orders with certain lines, only those lines are added up. */
  readonly filter: OrderFilter | undefined;
  readonly view: View<unknown>;
}

export function TotalsChart({ filter, view }: Props): ReactNode {
  const [by = "MONTH"] = oneOf(GROUPINGS, view.chart?.toUpperCase()) ?? [];
  return (
    <>
      <Field
        label="By"
        input={GROUPINGS}
        required
        value={by}
        onChange={(value) => view.go({ chart: value.toLowerCase() }, view.top)}
      />
      <Totals key={JSON.stringify([filter, by])} filter={filter} by={by} />
    </>
  );
}

/** A chart for each currency, since they cannot be added together. */
function Totals({ filter, by }: Pick<Props, "filter"> & { readonly by: OrderGrouping }): ReactNode {
  const limit = isPeriod(by) ? { last: MOST_PERIODS } : { first: MOST_GROUPS };
  const reading = useRead(TotalsDocument, { filter, lines: filter?.hasLine, by, ...limit }, { isLive: true });
  const { currencies, groups: all } = reading.data?.orders ?? {};
  if (!currencies?.length || reading.error) {
    return (
      <Awaited reading={reading} what="the totals">
        <p className="state">No orders to add up.</p>
      </Awaited>
    );
  }

  const busiestFirst = currencies.toSorted((a, b) => b.orderCount - a.orderCount);
  return busiestFirst.map(({ currency, amount, netAmount, orderCount }) => {
    const groups = all?.filter((group) => group.currency === currency) ?? [];
    const bars = isPeriod(by) ? periodBars(groups, by) : groups.map((group) => barOf(group, by));
    return (
      <section key={currency} className="stack">
        <h3>
          {money(amount, currency)} <span className="muted">in {counted(orderCount, "order")}</span>
        </h3>
        {netAmount !== null && netAmount !== amount && (
          <p className="muted">
            {money(netAmount, currency)} after discounts, without tax and cancelled orders.
          </p>
        )}
        <Bars bars={bars} total={amount} currency={currency} prefers={isPeriod(by) ? "latest" : "largest"} />
      </section>
    );
  });
}

function isPeriod(by: OrderGrouping): by is Period {
  return by in PERIODS;
}

/** A period without orders gets an empty bar, so that neighbours in the chart are neighbours in time. */
function periodBars(groups: readonly Group[], by: Period): Bar[] {
  const amounts = new Map(groups.map(({ key, amount }) => [key, amount]));
  const starts = groups.flatMap(({ key }) => key ?? []);
  return periodsBetween(starts[0] ?? "", starts.at(-1) ?? "", by, MOST_PERIODS).map((start) => ({
    label: PERIODS[by](start),
    amount: amounts.get(start) ?? "0",
  }));
}

function barOf({ key, label, amount }: Group, by: OrderGrouping): Bar {
  if (key === null) return { label: `No ${by.toLowerCase()}`, amount };
  if (by === "CUSTOMER") return { label: label ?? key, amount, to: pathTo("customers", key) };
  if (by === "PRODUCT") return { label: label ?? key, amount, to: pathTo("products", key) };
  return { label: by === "STATUS" ? ORDER_STATUSES[key as OrderStatus] : key, amount };
}
