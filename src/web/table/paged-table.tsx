import { useEffect, useRef, type ReactNode } from "react";
import { Navigate } from "react-router";
import type { PageNumbersFragment } from "../generated/operations.js";
import { count, counted } from "../ui/format.js";
import { Failure, Loading } from "../ui/states.js";
import { Filters } from "./filters.js";
import { Pager } from "./pager.js";
import { Rows, type RowsProps } from "./rows.js";
import { searchForPage } from "./view.js";

interface Page<Row> {
  readonly nodes: readonly Row[];
  readonly totalCount: number | null;
  readonly pagination: PageNumbersFragment | null;
}

interface Props<Row, Field> extends RowsProps<Row, Field> {
  readonly query: { loading: boolean; error?: unknown; refetch: () => Promise<unknown> };
  /** While the next page loads, the one before: the table neither jumps nor loses the focus. */
  readonly page: Page<Row> | undefined;
  /** Shown above the rows, beside their count. */
  readonly actions?: ReactNode;
}

export function PagedTable<Row extends { id: string }, Field extends string>(
  props: Props<Row, Field>,
): ReactNode {
  const { table, view, query, page } = props;
  const card = useRef<HTMLElement>(null);
  const { page: asked, first: size } = view.paging;
  const served = query.loading || query.error ? undefined : page?.pagination?.currentPage;

  // A new page is read from its top.
  useEffect(() => {
    if (card.current && card.current.getBoundingClientRect().top < 0) card.current.scrollIntoView();
  }, [asked, size]);

  return (
    <section ref={card} className="card paged">
      {/* The server answers a page that is gone with the last one. */}
      {served !== undefined && served !== asked && (
        <Navigate to={{ search: searchForPage(view, served) }} replace />
      )}
      <Filters fields={table.filters} view={view} />
      <Contents {...props} />
    </section>
  );
}

function Contents<Row extends { id: string }, Field extends string>(props: Props<Row, Field>): ReactNode {
  const { table, view, query, page, actions } = props;
  const plural = `${table.noun}s`;
  if (query.error && !query.loading) return <Failure error={query.error} retry={() => query.refetch()} />;
  if (!page?.pagination || (query.loading && page.nodes.length === 0)) return <Loading what={plural} />;

  const { nodes, pagination, totalCount } = page;
  const range = `${count(pagination.offset + 1)}–${count(pagination.offset + nodes.length)}`;
  if (nodes.length === 0) {
    const isFiltered = Object.keys(view.filters).length > 0;
    return (
      <p className="state" role="status">
        {isFiltered ? `No ${plural} match these filters.` : `There are no ${plural} yet.`}
      </p>
    );
  }
  return (
    <>
      <div className="toolbar">
        <p role="status" className={query.loading ? "loading" : undefined}>
          {query.loading ? `Loading ${plural}…` : `${range} of ${counted(totalCount ?? 0, table.noun)}`}
        </p>
        {actions}
      </div>
      <div className="rows">
        <Rows {...props} rows={nodes} isBusy={query.loading} />
      </div>
      <Pager pagination={pagination} view={view} />
    </>
  );
}
