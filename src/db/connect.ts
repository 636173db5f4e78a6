import { drizzle, type PostgresJsDatabase } from "drizzle-orm/postgres-js";
import postgres from "postgres";
import { errorCode } from "./failure.js";
import { proxySocket } from "./proxy-socket.js";
import { driverUrl, FORMATS, parametersOf } from "./url.js";

/** A pool, as Drizzle and as the driver underneath it. */
export type Database = PostgresJsDatabase & {
  readonly $client: postgres.Sql;
  /** PostgreSQL's major version. */
  readonly version: number;
  /** Behind a proxy such as PgBouncer, only a transaction can have settings of its own. This is the SQL that sets ours. */
  readonly setLocal?: string;
  /** How long a transaction may stay open. 0 is for ever. */
  readonly transactionTimeoutMs: number;
  /** False if the URL says `max_pipeline=1`, as older Supavisors need: no statement is sent before the last is answered. */
  readonly pipelines: boolean;
  /** The driver's `begin`, with our settings. */
  begin<Result>(work: (tx: postgres.TransactionSql) => Promise<Result>): Promise<Result>;
};

export interface PoolOptions {
  /** Connections at most. */
  readonly size?: number;
  /** Absent: statements run as long as they take, whatever the role's own settings say. */
  readonly statementTimeoutMs?: number;
  /** Called when one of its connections closes. */
  readonly onClose?: () => void;
}

type Options = postgres.Options<Record<string, never>>;

export const OLDEST_VERSION = 15;

/** How long a server may stay silent past a timeout, and again past the cancel, before it counts as gone. */
const GRACE_SECONDS = 1;
const CONNECT_SECONDS = 5;
/** Twice this is still within the 32 bits of a timer. */
const LONGEST_MS = 1_000_000_000;

const REASONS: Readonly<Record<string, string>> = {
  ECONNREFUSED: "the connection was refused",
  ECONNRESET: "it closed the connection",
  EPIPE: "it closed the connection",
  CONNECTION_CLOSED: "it closed the connection",
  ENOTFOUND: "the host name is unknown",
  SSL_NOT_SUPPORTED: "it does not offer TLS. To do without on a network that you trust, say sslmode=disable",
};

/** Opens a pool on what answers at `url`: PostgreSQL itself, or a proxy such as PgBouncer. */
export async function connect(url: string, options: PoolOptions = {}): Promise<Database> {
  const timeoutMs = Math.min(options.statementTimeoutMs ?? 0, LONGEST_MS);
  const transactionTimeoutMs = timeoutMs && 2 * timeoutMs + 5000;
  const parameters = parametersOf(url);
  const { version, isProxy } = await describeServer(url);
  const proxied = isProxy || parameters.get("pgbouncer") === "true";
  const settings = {
    ...FORMATS,
    // As text, since a 0 would never reach the server.
    statement_timeout: `${timeoutMs}`,
    // Frees the locks of a client that has vanished.
    [version >= 17 ? "transaction_timeout" : "idle_in_transaction_session_timeout"]:
      `${transactionTimeoutMs}`,
  };
  const pool = openPool(url, {
    max: options.size ?? 10,
    onclose: options.onClose,
    ...(proxied && {
      socket: proxySocket,
      prepare: (parameters.get("prepare") ?? String(parameters.get("pgbouncer") === "false")) === "true",
    }),
    // Writers of one order wait for its lock, and must then see what the last one wrote.
    connection: proxied ? FORMATS : { ...settings, default_transaction_isolation: "read committed" },
    ...(timeoutMs && {
      query_timeout: timeoutMs / 1000 + GRACE_SECONDS,
      // Waiting for a connection ends first, so that an absent server is not taken for a slow statement.
      queue_timeout: 0.9 * (timeoutMs / 1000 + GRACE_SECONDS),
    }),
    // A cancel could otherwise hit the next statement in the pipeline, and PgBouncer lose that statement's answer.
    ...((timeoutMs || proxied) && { max_pipeline: 1, scheduler: false }),
  } as Options);

  const setLocal = Object.entries(proxied ? settings : {})
    .map(([name, value]) => `set local ${name} = '${value}';`)
    .join(" ");
  return Object.assign(drizzle(pool), {
    version,
    setLocal: setLocal || undefined,
    transactionTimeoutMs,
    pipelines: parameters.get("max_pipeline") !== "1",
    async begin<Result>(work: (tx: postgres.TransactionSql) => Promise<Result>) {
      const { result } = await pool.begin("isolation level read committed", async (tx) => {
        if (setLocal) await tx.unsafe(setLocal);
        return { result: await work(tx) };
      });
      return result;
    },
  });
}

function openPool(url: string, options: Options): postgres.Sql {
  const isGiven = parametersOf(url).has("connect_timeout") || process.env.PGCONNECT_TIMEOUT;
  return postgres(driverUrl(url), {
    onnotice: false,
    connect_timeout: isGiven ? undefined : CONNECT_SECONDS,
    cancel_timeout: GRACE_SECONDS,
    // Statements fail at once between attempts, and the driver's own pause outlasts an outage by far.
    backoff: (attempt) => Math.min(attempt / 10, 1),
    // Looking up our enums takes one more connection, which a pooler full of our transactions never gives.
    fetch_types: false,
    ...options,
    connection: { application_name: process.env.PGAPPNAME || "pagebound", ...options.connection },
  });
}

/** The first contact, so it says plainly why a database will not do. */
async function describeServer(url: string): Promise<{ version: number; isProxy: boolean }> {
  let pool: postgres.Sql | undefined;
  try {
    const seconds = Number(parametersOf(url).get("connect_timeout") ?? CONNECT_SECONDS);
    if (!(seconds >= 0)) throw new Error("connect_timeout must be a number of seconds");
    pool = openPool(url, { max: 1, prepare: false, query_timeout: seconds });
    // A standby refuses every statement at the level serializable, which may be the database's default.
    const result = await pool.begin(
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
    return { version, isProxy: pid !== result.state.pid };
  } catch (cause) {
    const place = pool ? ` at ${placeOf(pool)}` : "";
    throw new Error(`Cannot use the database${place}: ${reasonFor(cause as Error, pool)}.`, { cause });
  } finally {
    await pool?.end({ timeout: 0 });
  }
}

export function placeOf({ options: { host, port } }: postgres.Sql): string {
  return `${host.join()}:${port.join()}`;
}

function reasonFor(error: NodeJS.ErrnoException, pool: postgres.Sql | undefined): string {
  const code = errorCode(error) ?? "";
  if (/^(CONNECT|QUERY)_TIMEOUT$/.test(code))
    return `it did not answer within ${pool?.options.connect_timeout} s`;
  if (code === "ENOENT" && error.syscall === "connect") return "no server has its socket there";
  if (/CERT|SIGNATURE$/.test(code))
    return `${error.message}. Name its authority's certificate in sslrootcert, or say sslmode=require to encrypt with no check`;
  return REASONS[code] ?? error.message;
}
