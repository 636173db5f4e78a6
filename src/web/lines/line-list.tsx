import { lazy, useState, type ReactNode } from "react";
import { useNavigate } from "react-router";
import { Download } from "../api/download.js";
import { Action } from "../form/action.js";
import { LinesDocument, type LineRowFragment } from "../generated/operations.js";
import { ChartButton, ChartPanel, useChart } from "../list/chart.js";
import { describeFilters } from "../list/filters.js";
import { List } from "../list/list.js";
import { useView } from "../list/view.js";
import type { OrderFormProps } from "../orders/order-forms.js";
import { Dialog } from "../ui/dialog.js";
import { count } from "../ui/format.js";
import { lineFilterOf, linesIn } from "./line-columns.js";
import { AddLineForm } from "./line-forms.js";
import { OneLine } from "./one-line.js";
import { ShipForm } from "./ship-form.js";

const CategoryChart = lazy(() => import("./category-chart.js"));

export function LineList(props: OrderFormProps): ReactNode {
  const { id: orderId, number, currency, version } = props.order;
  const list = linesIn(currency);
  const view = useView(list);
  const [chart] = useChart(view);
  const [opened, setOpened] = useState<LineRowFragment>();
  const filter = lineFilterOf(view.filters);
  const orderBy = [view.sort];

  const navigate = useNavigate();
  const [lastAdded, setLastAdded] = useState<number>();
  /** A new line is the last of the unfiltered list, and the list stops at its end. */
  function show(lineNumber: number): void {
    setLastAdded(lineNumber);
    void navigate({ search: `?row=${lineNumber}` });
  }

  return (
    <div className="beside">
      {chart && (
        <ChartPanel title="Amount by category">
          <CategoryChart key={version} orderId={orderId} filter={filter} currency={currency} />
        </ChartPanel>
      )}
      <List
        list={list}
        view={view}
        source={{
          query: LinesDocument,
          variables: { orderId, filter, orderBy },
          connection: ({ order }) => order?.orderLines,
          revision: version,
          opening: lastAdded,
        }}
        control={{
          header: () => <span className="unseen">Open</span>,
          cell: (line) => (
            <button
              type="button"
              className="quiet opener"
              aria-label={`Open line ${line.lineNumber}`}
              aria-haspopup="dialog"
              onClick={() => setOpened(line)}
            />
          ),
        }}
        actions={
          <>
            <Action label="Add a line">
              <AddLineForm {...props} show={show} />
            </Action>
            <Action label="Ship lines">
              <ShipForm {...props} filter={filter} described={describeFilters(list, view.filters)} />
            </Action>
            <ChartButton view={view} opens="category" />
            <Download path="/lines.csv" order={number} filter={filter} orderBy={orderBy} />
          </>
        }
      />
      {opened && (
        <Dialog title={`Line ${count(opened.lineNumber)}`} onClose={() => setOpened(undefined)}>
          <OneLine {...props} id={opened.id} />
        </Dialog>
      )}
    </div>
  );
}
