import { inHome, KEYWORDS, keywordsOf } from "./keywords.js";
import type { Route } from "./routes.js";

/**
 * The PG variables that take one of PostgreSQL's own programs to where `route` led us. As an argument,
 * the URL would show its password to every account, and may hold parameters that they refuse.
 */
export function variablesFor(url: string, route: Route): NodeJS.ProcessEnv {
  const given = keywordsOf(url);
  // With no authority of one's own, we trust the public ones.
  const trustsPublic =
    given.sslmode?.startsWith("verify") && !given.sslrootcert && !inHome(".postgresql/root.crt");
  const keywords: typeof given = {
    host: route.host.join(),
    ...given,
    ...(trustsPublic && { sslmode: "verify-full", sslrootcert: "system" }),
    // Its keywords are among the others by now.
    service: undefined,
  };
  return Object.fromEntries(
    Object.entries(KEYWORDS).flatMap(([keyword, name]) =>
      name && keywords[keyword] ? [[name, keywords[keyword]]] : [],
    ),
  );
}
