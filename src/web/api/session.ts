import { createContext, useCallback, useState } from "react";

const STORAGE_KEY = "pagebound-token";
export const HAS_AUTH = document.documentElement.dataset.auth === "on";

export const TokenContext = createContext<string | undefined>(undefined);

interface Session {
  readonly token: string | undefined;
  readonly needsToken: boolean;
  /** Why the server turned the last token away. */
  readonly refusal: string | undefined;
  readonly signIn: (token: string) => void;
  readonly signOut: (refusal?: string) => void;
}

/** The token outlives a reload, but not the tab. */
export function useSession(): Session {
  const [token, setToken] = useState(() => sessionStorage.getItem(STORAGE_KEY) ?? undefined);
  const [refusal, setRefusal] = useState<string>();

  const signIn = useCallback((given: string) => {
    sessionStorage.setItem(STORAGE_KEY, given);
    setToken(given);
  }, []);
  const signOut = useCallback((why?: string) => {
    sessionStorage.removeItem(STORAGE_KEY);
    setToken(undefined);
    setRefusal(why);
  }, []);

  return { token, needsToken: !token && (HAS_AUTH || refusal !== undefined), refusal, signIn, signOut };
}

export function authorization(token: string | undefined): Record<string, string> {
  return token ? { authorization: `Bearer ${token}` } : {};
}
