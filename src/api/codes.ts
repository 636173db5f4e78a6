import { eq } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import { driverError, errorCode, UNIQUE_VIOLATION } from "../db/failure.js";
import type { PoolOrTransaction } from "./context.js";
import { alreadyTaken, inputError } from "./errors.js";

// A code is what people call a row by: an order's number, a customer's handle, a product's SKU.

/**
 * Runs a write that stores a code in `column`, without the spaces around it, as an import would. A code that is
 * stored with its spaces keeps them, so that it stays its row's own and is taken for any other.
 */
export async function storingCode<Code extends string | undefined, Result>(
  db: PoolOrTransaction,
  column: PgColumn,
  given: Code,
  write: (code: Code | string) => Promise<Result>,
): Promise<Result> {
  if (given === undefined) return write(given);
  const trimmed = given.trim();
  const code = trimmed !== given && (await db.$count(column.table, eq(column, given))) ? given : trimmed;
  try {
    return await write(code);
  } catch (error) {
    // Citus passes on only the message, in which the constraint's name ends with its shard's.
    if (errorCode(error) === UNIQUE_VIOLATION && String(driverError(error)).includes(`${column.uniqueName}`))
      throw inputError(alreadyTaken(`input.${column.name}`, code));
    throw error;
  }
}
