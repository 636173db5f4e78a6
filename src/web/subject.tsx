// The page of one order, customer or product: its address, its data, and the frame that they share.
import type { TypedDocumentNode } from "@apollo/client";
import { useEffect, useState, type ReactNode } from "react";
import { NavigationType, useLocation, useNavigate, useNavigationType } from "react-router";
import { useRead } from "./api/read.js";
import { useIsStaff } from "./api/session.js";
import { ShownContext } from "./form/use-save.js";
import { Actions } from "./ui/dialog.js";
import { Awaited, Missing } from "./ui/states.js";
import { Heading } from "./ui/text.js";

type Noun = "order" | "customer" | "product";

/** Browsers resolve "." and ".." in a path, escaped or not. Those get a "~", and so does whatever could be taken for the result. */
const DOTS = /^\.\.?~*$/;

export function pathTo(section: `${Noun}s`, key: string): string {
  return `/${section}/${DOTS.test(key) ? `${key}~` : encodeURIComponent(key)}`;
}

/** The key that `pathTo` was given. React Router's own parameter reads one that holds "%2F" as one with a slash. */
function useKeyInPath(): string {
  const key = decodeURIComponent(useLocation().pathname.split("/")[2] ?? "");
  return DOTS.test(key) ? key.replace(/~$/, "") : key;
}

const RENAMED = "renamed";

/** Changes with the path, unless that only follows a new number, handle or SKU. */
export function usePageKey(): number {
  const location = useLocation();
  const isRenamed = useNavigationType() === NavigationType.Replace && location.state === RENAMED;
  const [page, setPage] = useState({ path: location.pathname, key: 0 });
  if (page.path === location.pathname) return page.key;
  const key = isRenamed ? page.key : page.key + 1;
  setPage({ path: location.pathname, key });
  return key;
}

/** What each entry of the history has shown, so that Back finds it under whatever name it has by then. */
const idsShown = new Map<string, string>();

type Lookup = { id?: string | number | null; key?: string | null };

interface Props<Subject> {
  readonly noun: Noun;
  readonly query: TypedDocumentNode<{ subject: Subject | null }, Lookup>;
  readonly keyOf: (subject: Subject) => string;
  readonly title: (key: string, subject: Subject | undefined) => string;
  /** What staff can do to it. */
  readonly actions: (subject: Subject) => ReactNode;
  readonly children: (subject: Subject) => ReactNode;
}

/** Finds its subject by the key in the address, and from then on follows it by its id. */
export function SubjectPage<Subject extends { readonly id: string; readonly version: number }>(
  props: Props<Subject>,
): ReactNode {
  const { noun, query, keyOf, title, actions, children } = props;
  const { key: entry, search } = useLocation();
  const navigate = useNavigate();
  const isStaff = useIsStaff();
  const asked = useKeyInPath();
  const [id, setId] = useState(idsShown.get(entry));
  const reading = useRead(query, id ? { id } : { key: asked }, { isLive: true });
  const subject = reading.data?.subject ?? undefined;
  if (subject && !id) setId(subject.id);

  const key = subject ? keyOf(subject) : asked;
  useEffect(() => {
    if (id) idsShown.set(entry, id);
    if (key !== asked) void navigate(pathTo(`${noun}s`, key) + search, { replace: true, state: RENAMED });
  }, [id, entry, key, asked, noun, search, navigate]);

  return (
    <ShownContext value={{ noun, version: subject?.version, reload: reading.reload }}>
      <div className="title">
        <Heading title={title(key, subject)} />
        {subject && isStaff && <Actions label="Change">{actions(subject)}</Actions>}
      </div>
      {(!subject || !!reading.error) && (
        <Awaited reading={reading} what={`the ${noun}`}>
          <Missing what={noun} section={`${noun}s`} />
        </Awaited>
      )}
      {subject && children(subject)}
    </ShownContext>
  );
}
