import { skipToken, useQuery } from "@apollo/client/react";
import { createContext, use, useEffect, type ReactNode } from "react";
import { ViewerDocument } from "../generated/operations.js";
import { Clipped } from "../ui/clipped.js";
import { codeOf } from "./explain.js";
import { HAS_AUTH, TokenContext } from "./session.js";

const ASK_AGAIN_MS = 1000;

const IsStaffContext = createContext<boolean | undefined>(undefined);

/** Decides only what to offer: the server decides what is allowed. Undefined until it has said. */
export function useIsStaff(): boolean | undefined {
  return use(IsStaffContext);
}

/** Asks the server whose the token is, and goes on asking until it has an answer. */
export function ViewerProvider({ children }: { readonly children: ReactNode }): ReactNode {
  const token = use(TokenContext);
  const { data, error, refetch } = useQuery(ViewerDocument, token ? {} : skipToken);
  useEffect(() => {
    if (!token || !error || codeOf(error) === "FORBIDDEN") return;
    const timer = setTimeout(() => void refetch().catch(() => {}), ASK_AGAIN_MS);
    return () => clearTimeout(timer);
  }, [token, error, refetch]);
  return <IsStaffContext value={token ? data?.viewer.isStaff : !HAS_AUTH}>{children}</IsStaffContext>;
}

export function SignedInAs(): ReactNode {
  const token = use(TokenContext);
  const isStaff = useIsStaff();
  if (!token || isStaff === undefined) return null;
  const name = nameIn(token);
  const role = isStaff ? "staff" : "customer";
  return (
    <p className="muted viewer">
      <Clipped text={`Signed in as ${name ? `${name} (${role})` : role}`} />
    </p>
  );
}

/** The server has accepted the token by now, so its claims can be believed. */
function nameIn(token: string): string | undefined {
  const base64 = (token.split(".")[1] ?? "").replaceAll("-", "+").replaceAll("_", "/");
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const claims = JSON.parse(new TextDecoder().decode(bytes)) as Record<string, unknown>;
  return [claims.name, claims.preferred_username, claims.email, claims.sub].find(
    (claim) => typeof claim === "string",
  );
}
