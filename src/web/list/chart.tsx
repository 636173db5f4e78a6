import { Suspense, type ReactNode } from "react";
import { useNavigate, useSearchParams } from "react-router";
import { Loading } from "../ui/states.js";
import type { View } from "./view.js";

/** A list's chart adds up every row that matches, so neither its code nor its figures load until the URL asks. */
export function useChart(view: View<unknown>): [string | undefined, (chart: string | undefined) => void] {
  const navigate = useNavigate();
  const [params] = useSearchParams();
  return [
    params.get("chart") || undefined,
    (chart) => void navigate({ search: view.searchWith({ chart }, view.top) }),
  ];
}

export function ChartButton({
  view,
  opens,
}: {
  readonly view: View<unknown>;
  readonly opens: string;
}): ReactNode {
  const [chart, setChart] = useChart(view);
  return (
    <button
      type="button"
      aria-pressed={chart !== undefined}
      onClick={() => setChart(chart ? undefined : opens)}
    >
      Chart
    </button>
  );
}

export function ChartPanel({
  title,
  children,
}: {
  readonly title: string;
  readonly children: ReactNode;
}): ReactNode {
  return (
    <aside className="card stack chart" aria-label={title} tabIndex={0}>
      <h2>{title}</h2>
      <Suspense fallback={<Loading what="the chart" />}>{children}</Suspense>
    </aside>
  );
}
