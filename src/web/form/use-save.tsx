import { useApolloClient } from "@apollo/client/react";
import {
  createContext,
  use,
  useLayoutEffect,
  useRef,
  useState,
  type PropsWithChildren,
  type ReactNode,
} from "react";
import { codeOf, explain, faultsOf } from "../api/explain.js";
import { writerFor, type Write } from "../api/write.js";
import { DialogContext } from "../ui/dialog.js";
import { announce, announceFailure, guardLeaving } from "../ui/notices.js";
import type { FieldDefinition } from "./definition.js";
import { problemsOf, type Problems } from "./faults.js";

/** What the forms on a page act on. */
interface Shown {
  readonly noun: string;
  readonly version?: number;
  /** Reads it and its version again, after our change or someone else's. */
  readonly reload?: () => unknown;
}

export const ShownContext = createContext<Shown>({ noun: "page" });

/** For forms whose values are read apart from the page's. After a save, both are read again. */
export function ShownAs({ children, reload, ...own }: PropsWithChildren<Partial<Shown>>): ReactNode {
  const page = use(ShownContext);
  const both = (): unknown => Promise.all([page.reload?.(), reload?.()]);
  return <ShownContext value={{ ...page, ...own, reload: both }}>{children}</ShownContext>;
}

/** What to tell the user, and perhaps where to take them if they are still waiting. */
export type Saved = string | { readonly message: string; readonly next: () => unknown };

interface Saver {
  /** "lost" is while we find out what became of a request whose reply did not come. */
  readonly state: "idle" | "saving" | "lost";
  /** Resolves to what went wrong, if anything did. */
  readonly run: (save: (write: Write) => Promise<Saved>) => Promise<Problems | undefined>;
}

/** Sees a dialog's save through to a message, even if the dialog is closed meanwhile. */
export function useSave(fields: readonly FieldDefinition[]): Saver {
  const { noun, reload } = use(ShownContext);
  const client = useApolloClient();
  const { title, close, wasClosed } = use(DialogContext);
  const [state, setState] = useState<Saver["state"]>("idle");
  const isShown = useRef(true);
  useLayoutEffect(() => {
    isShown.current = true;
    return () => void (isShown.current = false);
  }, []);

  async function succeed(saved: Saved): Promise<undefined> {
    if (typeof saved !== "string" && !wasClosed()) saved.next();
    await reload?.();
    close();
    announce(typeof saved === "string" ? saved : saved.message);
  }

  async function fail(error: unknown): Promise<Problems> {
    const isStale = codeOf(error) === "STALE";
    const stale = `Someone else has changed this ${noun}, so nothing was saved.`;
    const faults = isStale ? [] : faultsOf(error);
    const problems: Problems =
      faults.length > 0
        ? problemsOf(faults, fields)
        : { atFields: {}, other: isStale ? stale : explain(error) };
    if (problems.other) await reload?.();
    if (!isShown.current) {
      const reasons = [...Object.values(problems.atFields), problems.other].join(" ").trim();
      announceFailure(`“${title}” failed. ${reasons}`);
    }
    return isStale
      ? { ...problems, isStale, other: `${stale} What you typed is kept: check it, and try again.` }
      : problems;
  }

  return {
    state,
    async run(save) {
      setState("saving");
      const ifLeft = `The page was left before “${title}” had finished. Look at what was stored before you repeat it.`;
      const saving = save(writerFor(client, () => setState("lost")));
      const problems = await guardLeaving(saving, ifLeft).then(succeed, fail);
      setState("idle");
      return problems;
    },
  };
}
