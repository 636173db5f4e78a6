import postgres from "postgres";
import { errorCode } from "./failure.js";
import { keywordsOf, type Keywords } from "./libpq/keywords.js";
import { routesOf, type Route } from "./libpq/routes.js";

/** What answers at a URL, and by which route. */
export interface Peer {
  readonly route: Route;
  readonly keywords: Keywords;
  readonly version: number;
  /** It is a pooler or another proxy, and not PostgreSQL itself. */
  readonly proxied: boolean;
}

export const OLDEST_VERSION = 15;

const REASONS: Record<string, string> = {
  ECONNREFUSED: "the connection was refused",
  ECONNRESET: "it closed the connection",
  EPIPE: "it closed the connection",
  CONNECTION_CLOSED: "it closed the connection",
  ENOTFOUND: "the host name is unknown",
  ENOENT: "no server has its socket there",
  SSL_NOT_SUPPORTED: "it does not offer TLS, which sslmode requires",
};
const SILENCE = /^(CONNECT|QUERY)_TIMEOUT$/;
/** Another route would fare no better: the server is silent, or has read the password and the name. */
const FINAL = /^((CONNECT|QUERY)_TIMEOUT|28P01|3D000|57P03|53300)$/;

/** The first contact, so it says plainly why a database will not do. */
export async function greet(url: string): Promise<Peer> {
  let route: Route | undefined;
  try {
    const keywords = keywordsOf(url);
    const failures: unknown[] = [];
    for (route of routesOf(keywords)) {
      try {
        return { route, keywords, ...(await briefly({ ...route, prepare: false }, describe)) };
      } catch (error) {
        if (FINAL.test(errorCode(error) ?? "")) throw error;
        failures.push(error);
      }
    }
    throw failures.find((error) => errorCode(error) !== "SSL_NOT_SUPPORTED") ?? failures[0];
  } catch (cause) {
    const place = route ? ` at ${route.host.join()}:${route.port.join()}` : "";
    throw new Error(`Cannot use the database${place}: ${reason(cause, route)}.`, { cause });
  }
}

/** A pool that takes the route. */
export function openPool(route: Route): postgres.Sql {
  const sql = postgres({ onnotice: false, ...route });
  // The driver takes this from the environment alone.
  if (route.passfile) Object.assign(sql.options, { passfile: route.passfile });
  return sql;
}

/** Runs `work` on a connection of its own, which gives up on a silent server. */
export async function briefly<T>(route: Route, work: (client: postgres.Sql) => Promise<T>): Promise<T> {
  const client = openPool({
    query_timeout: route.connect_timeout * route.host.length,
    cancel_timeout: 1,
    ...route,
    max: 1,
    fetch_types: false,
  });
  try {
    return await work(client);
  } finally {
    await client.end({ timeout: 0 });
  }
}

async function describe(client: postgres.Sql): Promise<Pick<Peer, "version" | "proxied">> {
  // A standby refuses every statement at the level serializable, which may be the database's default.
  const result = await client.begin(
    "isolation level read committed",
    (tx) => tx<[{ pid: number; version: number; encoding: string }]>`
      select pg_backend_pid() as pid,
             current_setting('server_version_num')::int / 10000 as version,
             current_setting('server_encoding') as encoding`,
  );
  const [{ pid, version, encoding }] = result;
  if (version < OLDEST_VERSION)
    throw new Error(`it is version ${version}; ${OLDEST_VERSION} or later is needed`);
  if (encoding !== "UTF8") throw new Error(`its encoding is ${encoding}; UTF8 is needed`);
  // A proxy greets its clients with a process id of its own making, by which it routes their cancel requests.
  return { version, proxied: pid !== result.state.pid };
}

function reason(error: unknown, route: Route | undefined): string {
  const code = errorCode(error) ?? "";
  if (SILENCE.test(code)) return `it did not answer within ${route?.connect_timeout} s`;
  return REASONS[code] ?? (error instanceof Error ? error.message : String(error));
}
