import { useQuery } from "@apollo/client/react";
import { useState, type ReactNode } from "react";
import { LinesDocument } from "../generated/operations.js";
import { PagedTable } from "../table/paged-table.js";
import { useView } from "../table/view.js";
import { CategoryChart } from "./category-chart.js";
import { LineDetails } from "./line-details.js";
import { lineFilterOf, linesTable } from "./lines-table.js";

interface Props {
  readonly orderId: string;
  readonly currency: string | null;
}

export function Lines({ orderId, currency }: Props): ReactNode {
  const table = linesTable(currency);
  const view = useView(table);
  const filter = lineFilterOf(view.filters);
  const query = useQuery(LinesDocument, {
    variables: { orderId, ...view.paging, filter },
    fetchPolicy: "no-cache",
  });
  const [openId, setOpenId] = useState<string>();

  // The summary reads every line, so it is asked for after the rows have come, and once for each filter.
  const filterKey = JSON.stringify(view.filters);
  const [shownFilter, setShownFilter] = useState<string>();
  if (!query.loading && shownFilter !== filterKey) setShownFilter(filterKey);

  return (
    <div className="beside">
      <PagedTable
        table={table}
        view={view}
        query={query}
        page={(query.data ?? query.previousData)?.order?.orderLines}
        control={{
          header: <span className="unseen">Details</span>,
          cell: ({ id, lineNumber }) => (
            <button
              type="button"
              className="disclosure"
              aria-label={`Details of line ${lineNumber}`}
              aria-expanded={id === openId}
              onClick={() => setOpenId(id === openId ? undefined : id)}
            />
          ),
        }}
        below={(line) => line.id === openId && <LineDetails line={line} />}
      />
      <CategoryChart
        orderId={orderId}
        filter={filter}
        currency={currency}
        waits={shownFilter !== filterKey}
      />
    </div>
  );
}
