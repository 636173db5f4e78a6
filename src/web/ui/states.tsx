import { Component, type PropsWithChildren, type ReactNode } from "react";
import { Link } from "react-router";
import { explain, Explained } from "../api/explain.js";
import type { Reading } from "../api/read.js";

export function Problem({ children }: PropsWithChildren): ReactNode {
  return (
    children && (
      <p className="problem" role="alert" tabIndex={-1}>
        {children}
      </p>
    )
  );
}

export function Failure({ error, retry }: { error: unknown; retry: () => unknown }): ReactNode {
  return (
    <div className="notice">
      <Problem>{explain(error)}</Problem>
      <button type="button" onClick={retry}>
        Try again
      </button>
    </div>
  );
}

interface AwaitedProps {
  readonly reading: Reading;
  readonly what: string;
  /** What to say once the query has answered. */
  readonly children?: ReactNode;
}

/** Stands in for what a query has not given. */
export function Awaited({ reading, what, children }: AwaitedProps): ReactNode {
  if (!reading.loading)
    return reading.error ? <Failure error={reading.error} retry={reading.reload} /> : children;
  return (
    <p className="state loading" role="status">
      Loading {what}…
    </p>
  );
}

/** React would leave the whole window blank for an error in drawing any part of it. */
export class Boundary extends Component<PropsWithChildren> {
  override state = { hasFailed: false };

  static getDerivedStateFromError(): object {
    return { hasFailed: true };
  }

  override render(): ReactNode {
    if (!this.state.hasFailed) return this.props.children;
    const error = new Explained("This could not be shown.");
    return <Failure error={error} retry={() => this.setState({ hasFailed: false })} />;
  }
}

export function Missing({ what, section }: { readonly what: string; readonly section: string }): ReactNode {
  return (
    <p className="card state" role="status">
      There is no such {what}. <Link to={`/${section}`}>See all {section}</Link>
    </p>
  );
}
