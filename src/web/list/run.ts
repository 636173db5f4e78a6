/** Rows in a request. */
const BATCH = 100;
/** Rows kept, so that a long scroll does not fill the memory. */
const KEPT = 5 * BATCH;

interface Edge<Row> {
  readonly cursor: string;
  readonly node: Row;
}

/** What a list's query selects. The count and the offset are asked for only on landing. */
export interface Connection<Row> {
  readonly edges: readonly Edge<Row>[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly hasPreviousPage: boolean };
  readonly totalCount?: number | null;
  readonly pagination?: { readonly offset: number } | null;
}

export interface Paging {
  readonly lands: boolean;
  readonly page?: number;
  readonly first?: number;
  readonly after?: string;
  readonly last?: number;
  readonly before?: string;
}

/** The one stretch of a list that is loaded. */
export interface Run<Row> {
  /** The index of the first edge in the whole list. */
  readonly start: number;
  readonly edges: readonly Edge<Row>[];
  readonly total: number;
}

/** Indexes in the whole list; `to` is left out. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

/** The next request towards having these rows: a cursor where they adjoin the run, and elsewhere a `page`. */
export function pagingFor(run: Run<unknown> | undefined, { from, to }: Range): Paging | undefined {
  const landing = { lands: true, first: BATCH, page: Math.floor((from + to) / 2 / BATCH) + 1 };
  if (!run) return landing;
  const { start, edges, total } = run;
  const end = start + edges.length;
  if (total === 0) return undefined;
  if (from > end || to < start || start === end) return landing;
  if (Math.min(to, total) > end) return { lands: false, first: BATCH, after: edges.at(-1)?.cursor };
  if (from < start) return { lands: false, last: BATCH, before: edges[0]?.cursor };
  return undefined;
}

/** Rows may have come or gone since the count. Where the list's ends are, `pageInfo` has the last word. */
export function extended<Row>(run: Run<Row> | undefined, paging: Paging, page: Connection<Row>): Run<Row> {
  if (!run || paging.lands) {
    return { start: page.pagination?.offset ?? 0, edges: page.edges, total: page.totalCount ?? 0 };
  }
  if (paging.after) {
    const end = run.start + run.edges.length + page.edges.length;
    const edges = [...run.edges, ...page.edges].slice(-KEPT);
    return {
      start: end - edges.length,
      edges,
      total: page.pageInfo.hasNextPage ? Math.max(run.total, end + 1) : end,
    };
  }
  const expected = run.start - page.edges.length;
  const start = page.pageInfo.hasPreviousPage ? Math.max(expected, 1) : 0;
  return { start, edges: [...page.edges, ...run.edges].slice(0, KEPT), total: run.total + start - expected };
}

export function widened({ from, to }: Range, by: number): Range {
  return { from: Math.max(from - by, 0), to: to + by };
}

/**
 * Reads the rows around those in sight again, after the list has changed. It starts from a cursor, which keeps its
 * place whatever has come or gone above it. `shift` is how far the index of the rows in sight has moved.
 */
export async function reread<Row>(
  old: Run<Row>,
  inSight: Range,
  ahead: number,
  read: (paging: Paging) => Promise<Connection<Row>>,
): Promise<{ run: Run<Row>; shift: number }> {
  const above = Math.max(inSight.from - 1, old.start);
  const after = old.edges[above - old.start]?.cursor;
  const landing = { lands: true, first: BATCH, after };
  let run = extended(undefined, landing, await read(landing));
  const ifAllAreGone = after ? run.start - (above + 1) : 0;

  for (let requests = 1; ; requests++) {
    const shift = shiftOf(old, run, inSight) ?? ifAllAreGone;
    const paging = pagingFor(run, widened({ from: inSight.from + shift, to: inSight.to + shift }, ahead));
    // A list that goes on changing is finished by the ordinary paging.
    if (!paging || requests === 3) return { run, shift };
    run = extended(run, paging, await read(paging));
  }
}

/** How far the first of the rows in sight that has kept its place in the sort has moved. */
function shiftOf(old: Run<unknown>, now: Run<unknown>, { from, to }: Range): number | undefined {
  for (let index = from; index < to; index++) {
    const cursor = old.edges[index - old.start]?.cursor;
    const found = now.edges.findIndex((edge) => edge.cursor === cursor);
    if (found >= 0) return now.start + found - index;
  }
  return undefined;
}
