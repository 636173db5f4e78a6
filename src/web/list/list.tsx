import { useRef, useState, type ReactNode } from "react";
import { useNavigate } from "react-router";
import { counted } from "../ui/format.js";
import { Failure } from "../ui/states.js";
import { Filters } from "./filters.js";
import { Pager } from "./pager.js";
import { Table, type TableProps } from "./table.js";
import { useLoading, type Loaded, type Paged, type Source } from "./use-loading.js";
import { useScroll } from "./use-scroll.js";

/** Rows loaded beyond either edge of the screen. */
const AHEAD = 30;

interface Props<Row, Field, Data, Variables extends Paged> extends TableProps<Row, Field> {
  readonly source: Source<Row, Data, Variables>;
  /** Shown above the rows, beside their count. */
  readonly actions?: ReactNode;
  /** Said when there are no rows, and no filter is the reason. */
  readonly whenEmpty?: ReactNode;
}

/** A connection of any length as one scrolling table, with its filters and a page bar. */
export function List<Row, Field extends string, Data, Variables extends Paged>(
  props: Props<Row, Field, Data, Variables>,
): ReactNode {
  const { list, view, source, actions, whenEmpty } = props;
  const navigate = useNavigate();
  const scroller = useRef<HTMLDivElement>(null);
  const pageBox = useRef<HTMLInputElement>(null);
  // The rows of the last sort or filter stay in sight until the next have come.
  const [run, setRun] = useState<Loaded<Row>>();
  const total = run?.list === JSON.stringify(source.variables) ? run.total : undefined;

  const scroll = useScroll(scroller, {
    total,
    pageSize: view.pageSize,
    top: view.top,
    onRest: (top) => void navigate({ search: view.searchWith({}, top) }, { replace: true }),
  });
  const wanted = { from: Math.max(scroll.from - AHEAD, 0), to: scroll.to + AHEAD };
  const { isLoading, error, retry } = useLoading(
    source,
    [run, setRun],
    scroll.isJumping ? undefined : wanted,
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
        <div className="actions">{actions}</div>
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
      <Pager view={view} top={scroll.from} total={run?.total ?? 0} pageBox={pageBox} />
    </section>
  );
}
