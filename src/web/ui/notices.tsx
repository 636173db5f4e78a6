import { useReactiveVar } from "@apollo/client/react";
import { useEffect, type ReactNode } from "react";
import { personalVar } from "../api/session.js";

const STORAGE_KEY = "pagebound-unfinished";

const success = personalVar<string | undefined>(undefined);
const failures = personalVar<readonly string[]>([]);

/** Says what has been done, on whichever page is open. It stays until the next click. */
export function announce(message: string | undefined): void {
  success(message);
}

/** For a failure whose form or page is no longer there to show it. It stays until it is dismissed. */
export function announceFailure(message: string): void {
  failures([...new Set([...failures(), message])]);
}

/** Has the browser ask before the tab is left while `work` runs. If it is left anyway, the next page load says `ifLeft`. */
export async function guardLeaving<Result>(work: Promise<Result>, ifLeft: string): Promise<Result> {
  const done = new AbortController();
  addEventListener("beforeunload", (event) => event.preventDefault(), { signal: done.signal });
  addEventListener("pagehide", () => sessionStorage.setItem(STORAGE_KEY, ifLeft), { signal: done.signal });
  return work.finally(() => done.abort());
}

export function Notices(): ReactNode {
  const done = useReactiveVar(success);
  const failed = useReactiveVar(failures);
  useEffect(() => {
    const unfinished = sessionStorage.getItem(STORAGE_KEY);
    sessionStorage.removeItem(STORAGE_KEY);
    if (unfinished) announceFailure(unfinished);
    const clear = (): void => void success(undefined);
    addEventListener("click", clear, true);
    return () => removeEventListener("click", clear, true);
  }, []);

  return (
    <section className="notices" aria-label="Messages">
      <div role="status">{done && <p className="card done">{done}</p>}</div>
      {failed.map((message) => (
        <div key={message} className="card notice">
          <p className="problem" role="alert">
            {message}
          </p>
          <button type="button" onClick={() => failures(failed.filter((other) => other !== message))}>
            Dismiss
          </button>
        </div>
      ))}
    </section>
  );
}
