import { skipToken, useQuery } from "@apollo/client/react";
import { useState, type ReactNode } from "react";
import { LineSummaryDocument, type OrderLineFilter } from "../generated/operations.js";
import { Clipped } from "../ui/clipped.js";
import { Facts } from "../ui/facts.js";
import { count, money } from "../ui/format.js";
import { Failure, Loading } from "../ui/states.js";

const BARS = 10;

interface Props {
  readonly orderId: string;
  readonly filter: OrderLineFilter | undefined;
  readonly currency: string | null;
  /** Holds the request back. */
  readonly waits: boolean;
}

export function CategoryChart(props: Props): ReactNode {
  return (
    <aside className="card chart" aria-labelledby="chart-title">
      <h2 id="chart-title">Amount by category</h2>
      <Summary {...props} />
    </aside>
  );
}

function Summary({ orderId, filter, currency, waits }: Props): ReactNode {
  const { data, loading, error, refetch } = useQuery(
    LineSummaryDocument,
    waits ? skipToken : { variables: { orderId, filter }, fetchPolicy: "no-cache" },
  );
  const [showsAll, setShowsAll] = useState(false);
  const summary = data?.order?.orderLines.summary;
  if (waits || loading) return <Loading what="the summary" />;
  if (error) return <Failure error={error} retry={() => refetch()} />;
  if (!summary?.byCategory.length) return <p className="state">No lines to add up.</p>;

  // Floats only order and size the bars. The figures beside them are exact.
  const bars = summary.byCategory
    .map((sum) => ({ ...sum, size: Math.abs(Number(sum.amount)) }))
    .sort((a, b) => b.size - a.size);
  const longest = bars[0]?.size || 1;
  return (
    <>
      <ul>
        {bars.slice(0, showsAll ? undefined : BARS).map(({ category, amount, size }) => (
          <li key={JSON.stringify(category)}>
            <Clipped text={category ?? "No category"} />
            <span>{money(amount, currency)}</span>
            <span
              className={amount.startsWith("-") ? "bar negative" : "bar"}
              style={{ width: `${(100 * size) / longest}%` }}
            />
          </li>
        ))}
      </ul>
      {bars.length > BARS && (
        <button type="button" onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? `Show the largest ${BARS}` : `Show all ${count(bars.length)}`}
        </button>
      )}
      <Facts
        facts={[
          ["Amount", money(summary.amount, currency)],
          ["Units", count(summary.quantity)],
          ["Products", count(summary.distinctProducts)],
        ]}
      />
    </>
  );
}
