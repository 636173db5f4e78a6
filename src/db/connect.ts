import { drizzle, type PostgresJsDatabase } from "drizzle-orm/postgres-js";
import type postgres from "postgres";
import { databaseFailure } from "./failure.js";
import { greet, openPool, type Peer } from "./greet.js";
import type { Route } from "./libpq/routes.js";
import { canStopStatements, routeThrough, type SessionSettings } from "./proxy.js";
import { openSocket } from "./socket.js";

/** A pool, as Drizzle and as the driver underneath it. */
export type Database = PostgresJsDatabase & {
  $client: postgres.Sql;
  /** Set where statements are prepared, and only cancel requests enforce their timeout. See `guardPrepared`. */
  readonly cancelsPreparedAfterMs?: number;
  readonly transactions: {
    /** The SQL that begins one with our settings. */
    readonly begin: string;
    /** How long it may lie idle. 0 is for ever. */
    readonly idleMs: number;
    /** Whether a statement may be sent before the last is answered. Some poolers, such as older Supavisors, then hang. */
    readonly pipelined: boolean;
  };
};

export interface PoolOptions {
  /** Connections at most. */
  readonly size?: number;
  /** Absent: statements run as long as they take, whatever the role's own settings say. */
  readonly statementTimeoutMs?: number;
  /** Called when one of its connections closes. */
  readonly onClose?: () => void;
  /** Called if statements would run on past the timeout. */
  readonly onWarning?: (warning: string) => void;
}

/** How long a server may stay silent past a timeout, and again past the cancel, before it counts as gone. */
const GRACE_SECONDS = 1;
/** Twice this is still within the 32 bits of a timer. */
const LONGEST_MS = 1_000_000_000;
/** Writers of one order wait for its lock, and must then see what the last one wrote. */
const READ_COMMITTED = { default_transaction_isolation: "read committed" };

const UNSTOPPED =
  "The proxy in front of the database passes on neither session settings nor cancel requests, so a query that times " +
  "out goes on running. Set statement_timeout on the role with ALTER ROLE, or connect to PostgreSQL itself.";

/** Opens a pool that suits what answers at `url`: PostgreSQL itself, or a proxy such as PgBouncer. */
export async function connect(url: string, options: PoolOptions = {}): Promise<Database> {
  const { size = 10, statementTimeoutMs = 0, onWarning } = options;
  const timeoutMs = Math.min(statementTimeoutMs, LONGEST_MS);
  const peer = await greet(url);
  const timeouts = serverTimeouts(timeoutMs, peer);
  const { route, hasSettings, ownsSession } = await routeThrough(peer, { ...timeouts, ...READ_COMMITTED });
  if (onWarning && timeoutMs && !hasSettings && !(await canStopStatements(route, timeoutMs)))
    onWarning(UNSTOPPED);
  const pool = openPool({
    // Long writes are the ones that fill a disk. Requests keep the driver's own socket, which reads faster.
    ...(!timeoutMs && { socket: openSocket }),
    ...route,
    max: size,
    cancel_timeout: GRACE_SECONDS,
    backoff,
    onclose: options.onClose,
    // Looking up our enums takes one more connection, which a pooler full of our transactions never gives.
    fetch_types: false,
    // Where the server does not have our timeout, the driver's cancel request is the limit.
    ...(timeoutMs && driverTimeouts(timeoutMs / 1000 + (hasSettings ? GRACE_SECONDS : 0))),
  });
  // Behind a pooler, only a transaction can have settings of its own.
  const setLocal = Object.entries(timeouts)
    .map(([name, value]) => `set local ${name} = ${value}`)
    .join("; ");
  if (!hasSettings) setInEachTransaction(pool, setLocal);
  const begin = hasSettings ? "begin" : `begin isolation level read committed; ${setLocal}`;
  const cancelsPrepared = timeoutMs > 0 && !hasSettings && route.prepare;
  return Object.assign(drizzle(pool), {
    cancelsPreparedAfterMs: cancelsPrepared ? timeoutMs : undefined,
    transactions: { begin, idleMs: abandonedAfter(timeoutMs), pipelined: ownsSession },
  });
}

/**
 * Awaits a running query, and works around two faults of the driver when a prepared statement is cancelled before it
 * starts, as while it waits for a table's lock. The driver takes that for a stale plan, and sends it once more with no
 * deadline. And it later prepares under the same name again, on which PgBouncer closes the connection.
 */
export function guardPrepared<Rows>(
  db: Database,
  query: Promise<Rows> & { cancel(): unknown },
): Promise<Rows> {
  if (db.cancelsPreparedAfterMs === undefined) return query;
  const cancel = (): void => void Promise.resolve(query.cancel()).catch(() => {});
  const again = setTimeout(cancel, db.cancelsPreparedAfterMs + GRACE_SECONDS * 1000);
  return query
    .catch((error: unknown) => {
      if (databaseFailure(error)?.code === "TIMEOUT") void db.$client.close();
      throw error;
    })
    .finally(() => clearTimeout(again));
}

function serverTimeouts(timeoutMs: number, { version }: Peer): SessionSettings {
  // Frees the locks of a client that has vanished. The older setting misses one that did so within a statement.
  const abandonment = version >= 17 ? "transaction_timeout" : "idle_in_transaction_session_timeout";
  // As text, since a 0 would never reach the server.
  return { statement_timeout: `${timeoutMs}`, [abandonment]: `${abandonedAfter(timeoutMs)}` };
}

function abandonedAfter(timeoutMs: number): number {
  return timeoutMs && 2 * timeoutMs + 5000;
}

function driverTimeouts(seconds: number): Partial<Route> {
  return {
    query_timeout: seconds,
    // Waiting for a connection ends first, so that an absent server is not taken for a slow statement.
    queue_timeout: seconds * 0.9,
    // A cancel could otherwise hit the next statement in the pipeline, and a quick one wait behind a slow one.
    max_pipeline: 1,
    scheduler: false,
  };
}

function setInEachTransaction(pool: postgres.Sql, setLocal: string): void {
  type Work = (tx: postgres.TransactionSql) => unknown;
  const begin = pool.begin.bind(pool);
  Object.assign(pool, {
    begin(...args: [Work] | [string, Work]) {
      const [mode, work] = args.length === 1 ? ["", ...args] : args;
      // A level in `mode` comes later, and so wins.
      return begin(`isolation level read committed ${mode}`, (tx) =>
        tx.unsafe(setLocal).then(() => work(tx)),
      );
    },
  });
}

/** Seconds between attempts, in which statements fail at once. The driver's own pause outlasts an outage by far. */
function backoff(attempt: number): number {
  return Math.min(attempt / 10, 1);
}
