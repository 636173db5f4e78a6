import type { ReactNode } from "react";
import { Link } from "react-router";
import { explain } from "../api/explain.js";

export function Loading({ what }: { readonly what: string }): ReactNode {
  return (
    <p className="state loading" role="status">
      Loading {what}…
    </p>
  );
}

export function Problem({ children }: { readonly children: ReactNode }): ReactNode {
  return (
    children && (
      <p className="problem" role="alert">
        {children}
      </p>
    )
  );
}

export function Failure({
  error,
  retry,
}: {
  readonly error: unknown;
  readonly retry: () => void;
}): ReactNode {
  return (
    <div className="notice">
      <Problem>{explain(error)}</Problem>
      <button type="button" onClick={retry}>
        Try again
      </button>
    </div>
  );
}

export interface Query {
  readonly loading: boolean;
  readonly error?: unknown;
  readonly refetch: () => Promise<unknown>;
}

/** Asks again. A failure comes back as the query's `error`. */
export async function reload(query: Query): Promise<void> {
  await query.refetch().catch(() => {});
}

interface AwaitedProps {
  readonly query: Query;
  readonly what: string;
  /** What to say once the query has answered. */
  readonly children?: ReactNode;
}

/** Stands in for what a query has not given. */
export function Awaited({ query, what, children }: AwaitedProps): ReactNode {
  if (query.loading) return <Loading what={what} />;
  return query.error ? <Failure error={query.error} retry={() => void reload(query)} /> : children;
}

export function Missing({ what, section }: { readonly what: string; readonly section: string }): ReactNode {
  return (
    <p className="card state" role="status">
      There is no such {what}. <Link to={`/${section}`}>See all {section}</Link>
    </p>
  );
}
