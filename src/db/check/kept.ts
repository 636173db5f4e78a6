import type { SQL } from "drizzle-orm";
import type { Database } from "../connect.js";

export type Transaction = Parameters<Parameters<Database["transaction"]>[0]>[0];

/** Something that triggers keep, and that can be worked out again from the rows. */
export interface Kept {
  readonly name: string;
  /** How many stored values a recount contradicts, at one snapshot, or else a few words on why they are of no use. */
  countWrong(tx: Transaction): Promise<number | string>;
  /** It is safe while others write. */
  repair(tx: Transaction): Promise<unknown>;
}

export async function numberFrom(tx: Transaction, select: SQL): Promise<number> {
  const [row] = await tx.execute<Record<string, unknown>>(select);
  return Number(Object.values(row ?? {})[0]);
}
