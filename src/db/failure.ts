import { DrizzleQueryError } from "drizzle-orm";

/** What went wrong in the database, in words that hold no SQL and no parameters. */
export interface DatabaseFailure {
  readonly code: "ABORTED" | "CONFLICT" | "TIMEOUT" | "UNAVAILABLE";
  readonly message: string;
}

const NO_CONNECTION = "No database connection came free in time. Try again shortly.";
export const ABORTED: DatabaseFailure = {
  code: "ABORTED",
  message: "A concurrent change got in the way. Nothing was stored; try again.",
};
export const UNIQUE_VIOLATION = "23505";
/** What each statement of a transaction says after the one that failed. */
export const IN_FAILED_TRANSACTION = "25P02";
export const COLLATION_CHANGED = "COLLATION_CHANGED";

const DISK_FULL = "53100";
const LOST =
  /^(08...|57P0.|25P03|53300|SSL_NOT_SUPPORTED|CONNECT(ION)?_\w+|E(CONN\w+|PIPE|TIMEDOUT|NOTFOUND|AI_AGAIN|\w+UNREACH))$/;

/** The driver's own error. Drizzle wraps it in one whose message is the statement and its parameters. */
export function driverError(error: unknown): unknown {
  return error instanceof DrizzleQueryError ? error.cause : error;
}

/** A SQLSTATE, a driver code or a system code. */
export function errorCode(error: unknown): string | undefined {
  const cause = driverError(error);
  return typeof cause === "object" && cause !== null && "code" in cause ? String(cause.code) : undefined;
}

/** Whether a write met a standby, or a database that has been set read-only. */
export function isReadOnly(error: unknown): boolean {
  return errorCode(error) === "25006";
}

/** Undefined for an error that is not one of the expected kinds. */
export function databaseFailure(error: unknown): DatabaseFailure | undefined {
  const cause = driverError(error);
  const code = errorCode(cause) ?? "";
  // The driver gives the reason for a closed connection as the cause of its own error.
  const reason = cause instanceof Error ? errorCode(cause.cause) : undefined;
  if (code === DISK_FULL)
    return { code: "UNAVAILABLE", message: "The database's disk is full. Free some space, and try again." };
  if (code === COLLATION_CHANGED) return { code: "UNAVAILABLE", message: (cause as Error).message };
  const unanswered = reason === "CANCEL_UNANSWERED";
  // A stopped server's unix socket is a missing file.
  const unreached = (cause as NodeJS.ErrnoException | undefined)?.syscall === "connect";
  if (unanswered || unreached || LOST.test(code)) {
    return { code: "UNAVAILABLE", message: "The connection to the database was lost. Try again shortly." };
  }
  if (code === "QUEUE_TIMEOUT") return { code: "UNAVAILABLE", message: NO_CONNECTION };
  if (isReadOnly(cause)) {
    return {
      code: "UNAVAILABLE",
      message: "The database is read-only. Nothing was stored; try again shortly.",
    };
  }
  if (code === "57014" || code === "25P04" || code === "QUERY_TIMEOUT") {
    return { code: "TIMEOUT", message: "The database did not finish within the statement timeout." };
  }
  // On Citus, a product's deletion and a new line of it find out about each other only by the foreign key.
  const lostProduct =
    code === "23503" && String(cause).includes("order_lines_product_id_products_product_id_fk");
  // A lock on an order does not follow its shard to another worker, so two writers may then take one line number.
  const lostLock = code === UNIQUE_VIOLATION && /"order_lines_pkey_\d+"/.test(String(cause));
  if (code === "40001" || code === "40P01" || lostProduct || lostLock) return ABORTED;
  if (code === UNIQUE_VIOLATION) {
    return { code: "CONFLICT", message: "A value that must be unique is already stored." };
  }
  return undefined;
}
