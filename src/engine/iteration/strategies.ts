/** Some consecutive rows. A strategy passes pages on without looking inside. */
export interface SourcePage {
  readonly size: number;
  readonly endCursor: string | null;
  /** Whether the limit cut the page short of its range. */
  readonly hasMore: boolean;
}

export interface PageRange {
  readonly after?: string | null;
  readonly before?: string | null;
  readonly offset?: number;
  /** The page size, unless given. May be Infinity. */
  readonly limit?: number;
}

/** The ways to read the rows of one iteration. */
export interface PageSource<Page extends SourcePage> {
  readonly pageSize: number;
  /** The cursor that the iteration resumes after. */
  readonly start: string | null;
  read(range: PageRange): Promise<Page>;
  /** The cursor that closes the page that follows `after`, found without fetching rows. Null on the last page. */
  boundary(after: string | null): Promise<string | null>;
  /** All pages from `start`, through a server-side cursor in one snapshot. */
  scroll(): AsyncIterable<Page>;
}

/** Yields every page from `source.start` on, in order. */
export type IterationStrategy = <Page extends SourcePage>(source: PageSource<Page>) => AsyncIterable<Page>;

/** Finds each page's key bounds in the index, and fetches between them while the page before is consumed. */
async function* interval<Page extends SourcePage>(source: PageSource<Page>): AsyncGenerator<Page> {
  type Slice = { before: string | null; page: Promise<Page> };
  const open = (after: string | null): Promise<Slice> =>
    awaitedLater(
      source
        .boundary(after)
        .then((before) => ({ before, page: awaitedLater(source.read({ after, before })) })),
    );

  let ahead: Promise<Slice> | undefined = open(source.start);
  try {
    while (ahead) {
      const { before, page }: Slice = await ahead;
      ahead = before === null ? undefined : open(before);
      // Rows inserted since the bound was found make a second page.
      yield* pagesUpTo(source, await page, before);
    }
  } finally {
    await ahead?.then(({ page }) => page).catch(() => {});
  }
}

/** Asks for each page after the last row of the one before. */
async function* keyset<Page extends SourcePage>(source: PageSource<Page>): AsyncGenerator<Page> {
  yield* pagesUpTo(source, await source.read({ after: source.start }), null);
}

function scroll<Page extends SourcePage>(source: PageSource<Page>): AsyncIterable<Page> {
  return source.scroll();
}

/** A baseline: each page is slower than the last, and concurrent writes repeat or skip rows. */
async function* offset<Page extends SourcePage>(source: PageSource<Page>): AsyncGenerator<Page> {
  for (let offset = 0, more = true; more; offset += source.pageSize) {
    const page = await source.read({ after: source.start, offset });
    more = page.hasMore;
    yield page;
  }
}

/** A baseline: every row is in memory at once. */
async function* all<Page extends SourcePage>(source: PageSource<Page>): AsyncGenerator<Page> {
  yield await source.read({ after: source.start, limit: Infinity });
}

export const strategies = { interval, keyset, scroll, offset, all } satisfies Record<
  string,
  IterationStrategy
>;

async function* pagesUpTo<Page extends SourcePage>(
  source: PageSource<Page>,
  first: Page,
  before: string | null,
): AsyncGenerator<Page> {
  let page = first;
  yield page;
  while (page.hasMore) yield (page = await source.read({ after: page.endCursor, before }));
}

/** Keeps a failure from counting as unhandled before its turn comes. */
function awaitedLater<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}
