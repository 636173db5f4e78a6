import type postgres from "postgres";

export interface Transaction {
  readonly isolation?: string;
  readonly statements: readonly string[];
  readonly end: string;
}

/** A duplicate key, a missing parent, a deadlock, a serialization failure: what random writers do to each other. */
const CLASHES = ["23505", "23503", "40P01", "40001"];

function unlessClash(error: { code: string }) {
  if (!CLASHES.includes(error.code)) throw error;
}

/** Runs them one after another on one connection. */
export async function runTransactions(sql: postgres.Sql, transactions: readonly Transaction[]) {
  const connection = await sql.reserve();
  try {
    for (const { isolation = "read committed", statements, end } of transactions) {
      await connection.unsafe(`begin isolation level ${isolation}; set local deadlock_timeout = '20ms'`);
      await connection.unsafe(statements.join(";")).catch(unlessClash);
      await connection.unsafe(end).catch(unlessClash);
    }
  } finally {
    connection.release();
  }
}
