import { useQuery } from "@apollo/client/react";
import type { ReactNode } from "react";
import { Field } from "../form/field.js";
import {
  TotalsDocument,
  type OrderFilter,
  type OrderGrouping,
  type OrderStatus,
  type TotalsQuery,
} from "../generated/operations.js";
import { oneOf } from "../list/conditions.js";
import { pathTo } from "../paths.js";
import { ORDER_STATUSES } from "../ui/badge.js";
import { Bars, type Bar } from "../ui/bars.js";
import { count, counted, day, money, month } from "../ui/format.js";
import { Awaited } from "../ui/states.js";

type Group = NonNullable<TotalsQuery["orders"]["groups"]>[number];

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
const PERIODS: Partial<Record<OrderGrouping, (start: string) => string>> = {
  DAY: day,
  WEEK: (start) => `From ${day(start)}`,
  MONTH: month,
  YEAR: (start) => start.slice(0, 4),
};

interface Props {
  readonly filter: OrderFilter | undefined;
  /** The grouping, as the URL spells it. */
  readonly chart: string;
  readonly onChange: (chart: string) => void;
}

/** A chart for each currency, since they cannot be added together. */
export default function TotalsChart({ filter, chart, onChange }: Props): ReactNode {
  const [by = "MONTH"] = oneOf(GROUPINGS, chart.toUpperCase()) ?? [];
  const first = by in PERIODS ? 1000 : 100;
  const query = useQuery(TotalsDocument, { variables: { filter, by, first }, fetchPolicy: "no-cache" });
  const currencies = query.data?.orders.currencies ?? [];
  const groups = query.data?.orders.groups ?? [];

  return (
    <>
      <Field
        label="By"
        input={GROUPINGS}
        required
        value={by}
        onChange={(value) => onChange(value.toLowerCase())}
      />
      <Awaited query={query} what="the totals">
        {currencies.length === 0 && <p className="state">No orders to add up.</p>}
        {groups.length === first && (
          <p className="muted">Only the first {count(first)} are drawn. Filter the list to see others.</p>
        )}
        {currencies.map(({ currency, amount, orderCount }) => (
          <section key={currency} className="stack">
            <h3>
              {money(amount, currency)} <span className="muted">in {counted(orderCount, "order")}</span>
            </h3>
            <Bars
              bars={groups.filter((group) => group.currency === currency).map((group) => barOf(group, by))}
              currency={currency}
              prefers={by in PERIODS ? "latest" : "largest"}
            />
          </section>
        ))}
      </Awaited>
    </>
  );
}

function barOf({ key, label, amount }: Group, by: OrderGrouping): Bar {
  if (key === null) return { label: `No ${by.toLowerCase()}`, amount };
  if (by === "CUSTOMER") return { label: label ?? key, amount, to: pathTo("customers", key) };
  if (by === "PRODUCT") return { label: label ?? key, amount, to: pathTo("products", key) };
  if (by === "STATUS") return { label: ORDER_STATUSES[key as OrderStatus], amount };
  return { label: PERIODS[by]?.(key) ?? key, amount };
}
