import { lazy, type ReactNode } from "react";
import { Download } from "../api/download.js";
import { useLive } from "../api/use-live.js";
import type { Values } from "../form/definition.js";
import {
  OrdersDocument,
  OrdersInSightDocument,
  type OrdersInSightSubscriptionVariables,
} from "../generated/operations.js";
import { ChartButton, ChartPanel, useChart } from "../list/chart.js";
import { List, type WatchProps } from "../list/list.js";
import { useView } from "../list/view.js";
import { orderFilterOf, ORDERS } from "./order-columns.js";

const TotalsChart = lazy(() => import("./totals-chart.js"));

interface Props {
  /** Keeps to one customer's orders, or to those that hold one product. */
  readonly only?: Values<"handle" | "sku">;
  readonly whenEmpty: ReactNode;
}

export function OrderList({ only, whenEmpty }: Props): ReactNode {
  const list = { ...ORDERS, filters: ORDERS.filters.filter(({ name }) => !(only && name in only)) };
  const view = useView(list);
  const [chart, setChart] = useChart(view);
  const variables = { filter: orderFilterOf({ ...view.filters, ...only }), orderBy: [view.sort] };

  return (
    <div className="beside">
      {chart && (
        <ChartPanel
          title={
            variables.filter?.hasLine ? "This product's lines in these orders" : "Totals of these orders"
          }
        >
          <TotalsChart filter={variables.filter} chart={chart} onChange={setChart} />
        </ChartPanel>
      )}
      <List
        list={list}
        view={view}
        source={{ query: OrdersDocument, variables, connection: ({ orders }) => orders }}
        watch={(props) => <Watch {...props} variables={variables} />}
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

/** The rows that are watched start at a multiple of this, so that scrolling seldom needs another subscription. */
const BLOCK = 25;

/** Subscribes to the count and to the versions of the orders around those in sight. */
function Watch(
  props: WatchProps<{ readonly version: number }> & {
    readonly variables: OrdersInSightSubscriptionVariables;
  },
): ReactNode {
  const { run, top, onChange, variables } = props;
  const offset = top - (top % BLOCK) - run.start;
  const after = run.edges[offset - 1]?.cursor;
  const isLoaded = after !== undefined || top < BLOCK;
  useLive(OrdersInSightDocument, isLoaded ? { ...variables, after } : undefined, ({ orders }, isFirst) => {
    // The first result is news only if something changed between our reading and our subscribing.
    const isSame = orders.edges.every(({ cursor, node }, index) => {
      const ours = run.edges[offset + index];
      return !ours || (ours.cursor === cursor && ours.node.version === node.version);
    });
    if (!isFirst || !isSame || orders.totalCount !== run.total) onChange();
  });
  return null;
}
