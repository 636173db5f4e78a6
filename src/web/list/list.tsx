import { useEffect, useRef, useState, type ReactNode } from "react";
import { Link, useNavigate } from "react-router";
import { Actions } from "../form/action.js";
import { count, counted } from "../ui/format.js";
import { Failure } from "../ui/states.js";
import { Filters } from "./filters.js";
import { Pager } from "./pager.js";
import type { Run } from "./run.js";
import { Table, type Identified, type TableProps } from "./table.js";
import { keyOf, useLoading, type Loaded, type Paged, type Source } from "./use-loading.js";
import { useScroll } from "./use-scroll.js";

export interface WatchProps<Row> {
  readonly run: Run<Row>;
  /** The index of the top row in sight. */
  readonly top: number;
  readonly onChange: () => void;
}

interface Props<Row, Field, Data, Variables extends Paged> extends TableProps<Row, Field> {
  readonly source: Source<Row, Data, Variables>;
  /** Shown above the rows, beside their count. */
  readonly actions?: ReactNode;
  /** Said when there are no rows, and no filter is the reason. */
  readonly whenEmpty?: ReactNode;
  /** Renders something that tells the list when its rows have changed. */
  readonly watch?: (props: WatchProps<Row>) => ReactNode;
}

/** A connection of any length as one scrolling table, with its filters and a page bar. */
export function List<Row extends Identified, Field extends string, Data, Variables extends Paged>(
  props: Props<Row, Field, Data, Variables>,
): ReactNode {
  const { list, view, source, actions, whenEmpty, watch } = props;
  const navigate = useNavigate();
  const scroller = useRef<HTMLDivElement>(null);
  const pageBox = useRef<HTMLInputElement>(null);
  // The rows of the last sort or filter stay in sight until the next have come.
  const [run, setRun] = useState<Loaded<Row>>();
  const total = run?.list === keyOf(source) ? run.total : undefined;
  const [changes, onChange] = useChanges();

  const scroll = useScroll(scroller, {
    total,
    pageSize: view.pageSize,
    top: view.top,
    onRest: (top) => void navigate({ search: view.searchWith({}, top) }, { replace: true }),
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
  return (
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
        {actions && <Actions label="Actions">{actions}</Actions>}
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
      {run && total !== undefined && watch?.({ run, top: view.top, onChange })}
    </section>
  );
}

/** Counts the reasons to read the list again. Coming back to the tab is one, since not every list is watched. */
function useChanges(): [number, () => void] {
  const [changes, setChanges] = useState(0);
  useEffect(() => {
    const onReturn = (): void => setChanges((before) => (document.hidden ? before : before + 1));
    document.addEventListener("visibilitychange", onReturn);
    return () => document.removeEventListener("visibilitychange", onReturn);
  }, []);
  return [changes, () => setChanges((before) => before + 1)];
}
