import { drizzle, type PostgresJsDatabase } from "drizzle-orm/postgres-js";
import postgres from "postgres";
import { poolerSocket } from "./pooler-socket.js";

/** A pool, as Drizzle and as the driver underneath it. */
export type Database = PostgresJsDatabase & { $client: postgres.Sql };

export interface PoolOptions {
  /** Connections at most. */
  readonly size?: number;
  /** Absent: statements run as long as they take. */
  readonly statementTimeoutMs?: number;
}

interface Peer {
  readonly version: number;
  readonly pooled: boolean;
}

const OLDEST_VERSION = 15;
const CONNECT_SECONDS = 5;
/** How long a server may stay silent past a timeout, and again past the cancel, before it counts as gone. */
const GRACE_SECONDS = 1;
/** Twice this is still within the 32 bits of a timer. */
const LONGEST_MS = 1_000_000_000;

const session = { application_name: "pagebound", TimeZone: "UTC", DateStyle: "ISO" };
const common = {
  connect_timeout: CONNECT_SECONDS,
  cancel_timeout: GRACE_SECONDS,
  backoff,
  onnotice: (): void => {},
};
const throughPooler = {
  prepare: false,
  // PgBouncer hands a connection on after one statement's answer, and loses that of the next in the pipeline.
  max_pipeline: 1,
  socket: poolerSocket,
};

/** Opens a pool that suits what answers at `url`: PostgreSQL itself, or a pooler such as PgBouncer. */
export async function connect(url: string, options: PoolOptions = {}): Promise<Database> {
  const { size = 10, statementTimeoutMs } = options;
  const peer = await greet(url);
  return drizzle(
    postgres(url, {
      ...common,
      max: size,
      // Looking up our enums takes one more connection, which a pooler full of our transactions never gives.
      fetch_types: false,
      connection: session,
      ...(peer.pooled && throughPooler),
      ...(statementTimeoutMs && deadlines(Math.min(statementTimeoutMs, LONGEST_MS), peer)),
    }),
  );
}

function deadlines(timeoutMs: number, { pooled, version }: Peer): postgres.Options<Record<string, never>> {
  const seconds = timeoutMs / 1000 + (pooled ? 0 : GRACE_SECONDS);
  // Waiting for a connection ends first, so that an absent server is not taken for a slow statement.
  const ofDriver = { query_timeout: seconds, queue_timeout: seconds * 0.9 };
  // A pooler refuses the server's settings at start-up, so there the driver's own cancel is the limit.
  if (pooled) return ofDriver;
  // Frees the locks of a client that has vanished. The older setting misses one that did so within a statement.
  const abandonment = version >= 17 ? "transaction_timeout" : "idle_in_transaction_session_timeout";
  return {
    ...ofDriver,
    connection: { ...session, statement_timeout: timeoutMs, [abandonment]: 2 * timeoutMs + 5000 },
  };
}

/** The first contact, so it says plainly why a database will not do. */
async function greet(url: string): Promise<Peer> {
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
    return { version, pooled: pid !== result.state.pid };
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

/** Seconds between attempts, in which statements fail at once. The driver's own pause outlasts an outage by far. */
function backoff(attempt: number): number {
  return Math.min(attempt / 10, 1);
}
