import { lazy, type ReactNode } from "react";
import { Download } from "../api/download.js";
import type { Values } from "../form/field.js";
import { OrdersDocument } from "../generated/operations.js";
import { ChartButton, ChartPanel, useChart } from "../list/chart.js";
import { List } from "../list/list.js";
import { useView } from "../list/view.js";
import { orderFilterOf, ORDERS } from "./order-columns.js";

const TotalsChart = lazy(() => import("./totals-chart.js"));

interface Props {
  /** Keeps to one customer's orders, or to those that hold one product. */
  readonly only?: Values<"handle" | "sku">;
  readonly whenEmpty: ReactNode;
}

export function OrderList({ only, whenEmpty }: Props): ReactNode {
  const list = only?.handle
    ? { ...ORDERS, filters: ORDERS.filters.filter(({ name }) => name !== "customer") }
    : ORDERS;
  const view = useView(list);
  const [chart, setChart] = useChart(view);
  const variables = { filter: orderFilterOf({ ...view.filters, ...only }), orderBy: [view.sort] };

  return (
    <div className="beside">
      {chart && (
        <ChartPanel title="Totals">
          <TotalsChart filter={variables.filter} chart={chart} onChange={setChart} />
        </ChartPanel>
      )}
      <List
        list={list}
        view={view}
        source={{ query: OrdersDocument, variables, connection: ({ orders }) => orders }}
        whenEmpty={whenEmpty}
        actions={
          <>
            <ChartButton view={view} opens="month" />
            <Download path="/orders.csv" {...variables} />
          </>
        }
      />
    </div>
  );
}
