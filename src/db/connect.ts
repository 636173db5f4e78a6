import { drizzle, type PostgresJsDatabase } from "drizzle-orm/postgres-js";
import postgres from "postgres";

/** A pool, as Drizzle and as the driver underneath it. */
export type Database = PostgresJsDatabase & { $client: postgres.Sql };

export interface PoolOptions {
  /** Connections at most. */
  readonly size?: number;
  /** Absent: statements run as long as they take. */
  readonly statementTimeoutMs?: number;
}

const OLDEST_VERSION = 15;
const CONNECT_SECONDS = 5;
/** How long a server may stay silent past a timeout, and again past the cancel, before it counts as gone. */
const GRACE_SECONDS = 1;

const session = { application_name: "pagebound", TimeZone: "UTC", DateStyle: "ISO" };
const common = { connect_timeout: CONNECT_SECONDS, cancel_timeout: GRACE_SECONDS, onnotice: (): void => {} };

/** Opens a pool that suits what answers at `url`: PostgreSQL itself, or a pooler such as PgBouncer. */
export async function connect(url: string, options: PoolOptions = {}): Promise<Database> {
  const { size = 10, statementTimeoutMs = 0 } = options;
  const direct = await isDirect(url);
  // A pooler refuses statement_timeout at start-up, so there the driver's own cancel is the limit.
  const serverTimes = direct && statementTimeoutMs > 0;
  return drizzle(
    postgres(url, {
      ...common,
      max: size,
      prepare: direct,
      query_timeout: statementTimeoutMs / 1000 + (serverTimes ? GRACE_SECONDS : 0),
      connection: serverTimes ? { ...session, statement_timeout: statementTimeoutMs } : session,
    }),
  );
}

/** Also the first contact, so it says plainly why a database will not do. */
async function isDirect(url: string): Promise<boolean> {
  const client = postgres(url, { ...common, max: 1, prepare: false, query_timeout: CONNECT_SECONDS });
  const place = `${client.options.host.join()}:${client.options.port.join()}`;
  try {
    const result = await client<[{ pid: number; version: number; encoding: string }]>`
      select pg_backend_pid() as pid,
             current_setting('server_version_num')::int / 10000 as version,
             current_setting('server_encoding') as encoding`;
    const [{ pid, version, encoding }] = result;
    if (version < OLDEST_VERSION)
      throw new Error(`it is version ${version}; ${OLDEST_VERSION} or later is needed`);
    if (encoding !== "UTF8") throw new Error(`its encoding is ${encoding}; UTF8 is needed`);
    // A pooler greets its clients with a process id of its own making.
    return pid === result.state.pid;
  } catch (error) {
    throw new Error(`Cannot use the database at ${place}: ${reason(error)}.`, { cause: error });
  } finally {
    await client.end({ timeout: 0 });
  }
}

const REASONS: Record<string, string> = {
  ECONNREFUSED: "the connection was refused",
  ECONNRESET: "it closed the connection",
  EPIPE: "it closed the connection",
  CONNECTION_CLOSED: "it closed the connection",
  ENOTFOUND: "the host name is unknown",
  CONNECT_TIMEOUT: `it did not answer within ${CONNECT_SECONDS} s`,
  QUERY_TIMEOUT: `it did not answer within ${CONNECT_SECONDS} s`,
};

function reason(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return ("code" in error ? REASONS[String(error.code)] : undefined) ?? error.message;
}
