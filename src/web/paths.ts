import { useLocation } from "react-router";

/** Browsers resolve "." and ".." in a path, escaped or not. Those get a "~", and so does whatever could be taken for the result. */
const DOTS = /^\.\.?~*$/;

export function pathTo(section: "orders" | "customers" | "products", key: string): string {
  return `/${section}/${DOTS.test(key) ? `${key}~` : encodeURIComponent(key)}`;
}

/** The key that `pathTo` was given. React Router's own parameter reads one that holds "%2F" as one with a slash. */
export function useKeyInPath(): string {
  const key = decodeURIComponent(useLocation().pathname.split("/")[2] ?? "");
  return DOTS.test(key) ? key.replace(/~$/, "") : key;
}
