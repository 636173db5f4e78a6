import { useReducer, useRef, useState, type ReactNode } from "react";
import { Link } from "react-router";
import { Actions } from "../ui/dialog.js";
import { count, counted } from "../ui/format.js";
import { Boundary, Failure } from "../ui/states.js";
import type { Identified } from "./definition.js";
import { Filters } from "./filters.js";
import { Pager } from "./pager.js";
import { Table, type TableProps } from "./table.js";
import { TickBar } from "./ticks.js";
import { keyOf, useLoading, useWatch, type Loaded, type Paged, type Source } from "./use-loading.js";
import { useScroll } from "./use-scroll.js";

interface Props<Row, Field, Data, Variables extends Paged> extends TableProps<Row, Field> {
  readonly source: Source<Row, Data, Variables>;
  /** Shown above the rows, before the chart's button. */
  readonly actions?: ReactNode;
  /** Shown after it. */
  readonly download?: ReactNode;
  /** Said when there are no rows, and no filter is the reason. */
  readonly whenEmpty?: ReactNode;
  /** Drawn beside the list, while the URL asks for it. `opens` is what its button puts there. */
  readonly chart?: { readonly title: string; readonly opens: string; readonly content: ReactNode };
}

/** A connection of any length as one scrolling table, with its filters and a page bar. */
export function List<Row extends Identified, Field extends string, Data, Variables extends Paged>(
  props: Props<Row, Field, Data, Variables>,
): ReactNode {
  const { list, view, source, actions, download, whenEmpty, ticking, chart } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const pageBox = useRef<HTMLInputElement>(null);
  // The rows of the last sort or filter stay in sight until the next have come.
  const [run, setRun] = useState<Loaded<Row>>();
  const total = run?.list === keyOf(source) ? run.total : undefined;
  const [changes, onChange] = useReducer((before: number) => before + 1, 0);
  useWatch(source, total === undefined ? undefined : run, view.top, onChange);

  const scroll = useScroll(scroller, {
    total,
    pageSize: view.pageSize,
    top: view.top,
    onRest: (top) => view.go({}, top, { replace: true }),
  });
  // Rows that arrive at the start of the list do not push down those that are being read, so they need pointing out.
  const [arrived, setArrived] = useState(0);
  if (arrived > scroll.from) setArrived(scroll.from);
  function shift(by: number): void {
    if (scroll.from === arrived) setArrived(Math.max(arrived + by, 0));
    scroll.shift(by);
  }
  const { isLoading, error, retry } = useLoading(
    { ...source, revision: (source.revision ?? 0) + changes },
    [run, setRun],
    { ...scroll, shift },
  );

  const plural = `${list.noun}s`;
  const isFiltered = Object.keys(view.filters).length > 0;
  const rows = (
    <section className="card list" aria-label={`List of ${plural}`}>
      <button type="button" className="skip" onClick={() => pageBox.current?.focus()}>
        Skip to the page box
      </button>
      <Filters list={list} view={view} />
      <div className="toolbar">
        <p role="status" className={total === undefined && isLoading ? "loading" : undefined}>
          {total === undefined ? isLoading && `Loading ${plural}…` : counted(total, list.noun)}
        </p>
        {arrived > 0 && <Link to={{ search: view.searchWith({}) }}>{count(arrived)} new above</Link>}
        {ticking && <TickBar {...{ ticking, source, onChange }} />}
        {chart && (
          <Actions label="Actions">
            {actions}
            <button
              type="button"
              aria-pressed={!!view.chart}
              onClick={() => view.go({ chart: view.chart ? undefined : chart.opens }, view.top)}
            >
              Chart
            </button>
            {download}
          </Actions>
        )}
      </div>
      {error !== undefined && (
        <Failure
          error={error}
          retry={() => {
            retry();
            scroller.current?.focus();
          }}
        />
      )}
      <div ref={scroller} className="scroller" tabIndex={0} role="group" aria-label={`Rows of ${plural}`}>
        <Table {...props} run={run} scroll={scroll} isBusy={isLoading} isOutdated={total === undefined} />
        {total === 0 && (
          <div className="state">
            {isFiltered ? `No ${plural} match these filters.` : (whenEmpty ?? `There are no ${plural} yet.`)}
          </div>
        )}
      </div>
      <Pager view={view} inSight={scroll} total={run?.total ?? 0} pageBox={pageBox} />
    </section>
  );
  return (
    <div className="beside">
      {chart && view.chart && (
        <aside className="card stack chart" aria-label={chart.title} tabIndex={0}>
          <h2>{chart.title}</h2>
          <Boundary>{chart.content}</Boundary>
        </aside>
      )}
      {rows}
    </div>
  );
}
