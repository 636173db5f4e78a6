import type { Queryable } from "../definition/definition.js";
import { readingSessionOf, type Session } from "../definition/drizzle-internals.js";
import type { BatchStatement } from "../sql/batching.js";
import type { Dialect, Statement, Tuple } from "../sql/statement.js";
import { dialectOf } from "./dialect.js";
import type { Driver } from "./driver.js";
import { nodePostgresDriver } from "./node-postgres.js";
import { pgliteDriver } from "./pglite.js";
import { postgresJsDriver } from "./postgres-js.js";

/** Runs statements on one server of a Drizzle database, whichever its driver. */
export class Reader {
  readonly dialect: Dialect;

  constructor(
    readonly session: Session,
    readonly driver: Driver,
  ) {
    this.dialect = dialectOf(session.dialect);
  }

  static of(db: Queryable | undefined): Reader {
    const session = db?._?.session && readingSessionOf(db);
    const driver = session && driverFor(session);
    if (session && driver) return new Reader(session, driver);
    throw new Error("context.db must be a Drizzle database on postgres.js, node-postgres or PGlite.");
  }

  run(statement: Statement, signal?: AbortSignal): Promise<Tuple[]> {
    this.session.logger.logQuery(statement.text, statement.parameters as unknown[]);
    return this.driver.run(statement, signal);
  }

  async runBatch(statement: BatchStatement, signal?: AbortSignal): Promise<Tuple[][]> {
    return statement.keyCount === 0 ? [] : groupsOf(statement, await this.run(statement, signal));
  }
}

/** The rows of each key. */
export function groupsOf(
  statement: BatchStatement,
  fetched: Tuple[],
  keyCount = statement.keyCount,
): Tuple[][] {
  const tuples = decoded(statement, fetched);
  if (statement.keyCount === 1) return [tuples];
  const groups = Array.from({ length: keyCount }, (): Tuple[] => []);
  for (const tuple of tuples) groups[(tuple[tuple.length - 1] as number) - 1]?.push(tuple);
  return groups;
}

/** Undoes, in place, what the columns' codecs did to fetch them. */
export function decoded({ columns }: BatchStatement, tuples: Tuple[]): Tuple[] {
  columns.forEach(({ type }, index) => {
    const codec = type?.codec;
    if (!codec) return;
    for (const tuple of tuples as unknown[][])
      if (tuple[index] !== null) tuple[index] = codec.read(tuple[index] as string);
  });
  return tuples;
}

function driverFor(session: Session): Driver | undefined {
  const { kind, client, inTransaction } = session;
  // By its shape, as Drizzle's mock has the session and no client.
  if ("unsafe" in client && kind === "PostgresJsSession") return postgresJsDriver(client, inTransaction);
  if (kind === "NodePgSession") return nodePostgresDriver(client);
  return kind === "PgliteSession" ? pgliteDriver(client) : undefined;
}
