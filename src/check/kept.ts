import type { SQL } from "drizzle-orm";
import type { Database } from "../db/connect.js";

export type Transaction = Parameters<Parameters<Database["transaction"]>[0]>[0];

/** Something that triggers keep, and that can be worked out again from the rows. */
export interface Kept {
  readonly name: string;
  /** How many stored values a recount contradicts, at one snapshot. Undefined: nothing keeps them. */
  countWrong(tx: Transaction): Promise<number | undefined>;
  /** Given what `countWrong` said. It is safe while others write. */
  repair(tx: Transaction, wrong: number | undefined): Promise<unknown>;
}

export async function numberFrom(tx: Transaction, select: SQL): Promise<number> {
  const [row] = await tx.execute<Record<string, unknown>>(select);
  return Number(Object.values(row ?? {})[0]);
}
