// The database that a request's resolvers get. Neither Drizzle nor the driver has a hook on each statement, so a small
// client stands between them: it waits for the request's turn, lets its statements be cancelled, and counts the rows.
import { makePgArray, type PgDialect } from "drizzle-orm/pg-core";
import { PostgresJsDatabase, PostgresJsSession } from "drizzle-orm/postgres-js";
import pLimit from "p-limit";
import type postgres from "postgres";
import type { Database } from "./connect.js";
import { databaseFailure, errorCode, IN_FAILED_TRANSACTION, isReadOnly } from "./failure.js";

/** What bounds the statements of one request. */
export interface Guard {
  /** Why none of them may go on, once that is so. */
  readonly stopped?: Error;
  /** Those under way, for it to cancel. */
  readonly running: Set<Cancellable>;
  /** Runs `work` once the request may have a connection. */
  withConnection<Result>(work: () => Promise<Result>): Promise<Result>;
  /** Called as each row arrives, since one result may be more than memory holds. It stops if there are too many. */
  count(row: object): void;
}

export type Cancellable = Pick<postgres.PendingQuery<never>, "cancel">;

export type GuardedDatabase = PostgresJsDatabase & { readonly $client: Client };

/** As much of the driver as Drizzle and the engine use. */
interface Client {
  unsafe(text: string, parameters?: unknown[], options?: postgres.UnsafeQueryOptions): Statement;
  begin?(work: Work<unknown>): Promise<unknown>;
  savepoint?(work: Work<unknown>): Promise<unknown>;
  reserve?: postgres.Sql["reserve"];
}

interface Statement extends Promise<unknown> {
  values(): Statement;
  parsers(parsers: postgres.QueryParsers): Statement;
  signal(signal: AbortSignal): Statement;
}

type Work<Result> = (client: Client) => Promise<Result>;
/** Sends a statement on a pool or a connection. */
type Send = (sql: postgres.Sql | postgres.ReservedSql) => Promise<unknown>;

const [BYTEA, UNKNOWN] = [17, 705];

const unbounded = (): Guard => ({
  running: new Set(),
  withConnection: (work) => work(),
  count() {},
});

export function guarded(db: Database, guard: Guard = unbounded()): GuardedDatabase {
  const begin = <Result>(work: Work<Result>): Promise<Result> =>
    guard.withConnection(() => transaction(db, guard, work));
  const onPool = (send: Send): Promise<unknown> => guard.withConnection(() => send(db.$client));
  const client: Client = {
    unsafe: db.setLocal
      ? (...args) => statement(db, guard, args, (send) => guard.withConnection(() => alone(db, guard, send)))
      : (...args) => statement(db, guard, args, onPool),
    begin,
    reserve: () => db.$client.reserve(),
  };
  // The pool's own dialect, for which the engine has written its statements.
  const { dialect } = db._.session as unknown as { dialect: PgDialect };
  const session = new PostgresJsSession(client as unknown as postgres.Sql, dialect, undefined);
  return Object.assign(new PostgresJsDatabase(dialect, session, undefined), { $client: client });
}

/** Like the driver's queries, it starts only after the current call has ended, so it can still be given options. */
function statement(
  db: Database,
  guard: Guard,
  [text, parameters = [], options]: Parameters<Client["unsafe"]>,
  run: (send: Send) => Promise<unknown>,
): Statement {
  let asValues = false;
  let parsers: postgres.QueryParsers | undefined;
  let signal: AbortSignal | undefined;

  function throwIfStopped(): void {
    if (guard.stopped) throw guard.stopped;
    signal?.throwIfAborted();
  }

  async function send(sql: postgres.Sql | postgres.ReservedSql): Promise<unknown> {
    throwIfStopped();
    const values = parameters.map((value) => typed(db.$client, value)) as never[];
    const query = sql.unsafe(text, values, options);
    guard.running.add(query);
    if (signal) void query.signal(signal);
    if (asValues) void query.values();
    if (parsers) void query.parsers(parsers);
    try {
      return await query.forEach((row, result) => {
        guard.count(row);
        if (!guard.stopped) (result as unknown as postgres.Row[]).push(row);
      });
    } catch (error) {
      // A session that began read-only stays so, even when the database, or the one now under its name, is not. And
      // after a statement that timed out as it was being prepared, PgBouncer would cut the connection at its next use.
      const wasPreparing =
        db.setLocal && db.$client.options.prepare && databaseFailure(error)?.code === "TIMEOUT";
      if (isReadOnly(error) || wasPreparing) void db.$client.close();
      throw error;
    } finally {
      guard.running.delete(query);
      throwIfStopped();
    }
  }

  const rows: Statement = Object.assign(Promise.resolve(send).then(run), {
    values: () => ((asValues = true), rows),
    parsers: (given: postgres.QueryParsers) => ((parsers = given), rows),
    signal: (given: AbortSignal) => ((signal = given), rows),
  });
  return rows;
}

/**
 * With a parameter of no type, the driver first asks the server for it, and sends the statement in two halves. Between
 * those no timeout of PostgreSQL 15 or 16 runs, so a client that vanished there would keep its locks for ever.
 * The type `unknown` still leaves the choice to the server.
 */
function typed(sql: postgres.Sql, value: unknown): unknown {
  if (value instanceof Uint8Array) return sql.typed(value, BYTEA);
  if (Array.isArray(value)) return sql.typed(makePgArray(value), UNKNOWN);
  return typeof value === "object" && value !== null ? value : sql.typed(value, UNKNOWN);
}

/** Behind a proxy, a single statement gets our settings from a transaction that travels with it. */
async function alone(db: Database, guard: Guard, send: Send): Promise<unknown> {
  let rows: Promise<unknown> | undefined;
  await transaction(db, guard, (_, sendInTurn) => Promise.resolve(void (rows = sendInTurn(send))));
  return rows;
}

/**
 * Commits if `work` succeeds and no statement has failed. The driver's own `begin` spends a round trip on BEGIN. Here
 * that travels with the first statements, and COMMIT with any that `work` has sent and not awaited.
 */
async function transaction<Result>(
  db: Database,
  guard: Guard,
  work: (client: Client, sendInTurn: (send: Send) => Promise<unknown>) => Promise<Result>,
): Promise<Result> {
  if (guard.stopped) throw guard.stopped;
  const connection = await db.$client.reserve();
  const inTurn = db.pipelines ? (send: Send, sql: typeof connection) => send(sql) : pLimit(1);
  /** The first error, after which PostgreSQL refuses every statement. */
  let failure: Error | undefined;
  const answers: Promise<unknown>[] = [];
  let hasEnded = false;
  let savepoints = 0;

  function sendInTurn(send: Send): Promise<unknown> {
    const answer = inTurn(send, connection);
    answers.push(answer.catch((error: Error) => (failure ??= error)));
    return answer;
  }
  /** It starts as late as a statement does, and so keeps its place among them. */
  const control = (text: string): Promise<unknown> =>
    Promise.resolve<Send>(async (sql) => (await sql.unsafe(text).execute()).command).then(sendInTurn);
  const causeOf = (error: unknown): unknown =>
    errorCode(error) === IN_FAILED_TRANSACTION ? (failure ?? error) : error;

  const client: Client = {
    unsafe(...args) {
      // It would otherwise run after the COMMIT or ROLLBACK, and be stored by itself.
      if (hasEnded) throw new Error("The transaction has ended.");
      return statement(db, guard, args, sendInTurn);
    },
    async savepoint(inner) {
      const name = `pagebound_${savepoints++}`;
      await control(`savepoint ${name}`);
      try {
        const result = await inner(client);
        await control(`release ${name}`);
        return result;
      } catch (error) {
        const cause = causeOf(error);
        await control(`rollback to ${name}`);
        failure = undefined;
        throw cause;
      }
    },
  };

  let timer: NodeJS.Timeout | undefined;
  // PostgreSQL ends a transaction that is left open this long, but a reserved connection does not tell us.
  const abandoned = new Promise<never>((_, reject) => {
    const giveUp = (): void => reject(Object.assign(new Error("It was open too long."), { code: "25P04" }));
    if (db.transactionTimeoutMs) timer = setTimeout(giveUp, db.transactionTimeoutMs);
  });
  control(db.setLocal ? `begin isolation level read committed; ${db.setLocal}` : "begin").catch(() => {});
  try {
    const result = await Promise.race([Promise.resolve().then(() => work(client, sendInTurn)), abandoned]);
    if (failure) throw failure;
    hasEnded = true;
    // After a failed statement, PostgreSQL answers COMMIT with ROLLBACK.
    if ((await control("commit")) === "COMMIT") return result;
    await Promise.all(answers);
    throw failure ?? new Error("The transaction was rolled back.");
  } catch (error) {
    const mustRollBack = !hasEnded;
    hasEnded = true;
    if (mustRollBack) await control("rollback").catch(() => {});
    throw causeOf(error);
  } finally {
    clearTimeout(timer);
    connection.release();
  }
}
