import type { ReactNode } from "react";
import { explain } from "../api/explain.js";

export function Loading({ what }: { readonly what: string }): ReactNode {
  return (
    <p className="state loading" role="status">
      Loading {what}…
    </p>
  );
}

interface FailureProps {
  readonly error: unknown;
  readonly retry: () => Promise<unknown>;
}

export function Failure({ error, retry }: FailureProps): ReactNode {
  return (
    <div className="state">
      <p className="problem" role="alert">
        {explain(error)}
      </p>
      {/* A second failure comes back as `error`. */}
      <button type="button" onClick={() => void retry().catch(() => {})}>
        Try again
      </button>
    </div>
  );
}
