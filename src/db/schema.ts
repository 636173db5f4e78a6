import { sql, type SQL } from "drizzle-orm";
import { PgSchema } from "drizzle-orm/pg-core";

/** Holds all our tables, types and functions. Every statement names it, so the search path has no say. */
export const schema = new PgSchema(process.env.PAGEBOUND_SCHEMA || "public");

/** The full name of a type, function or sequence of ours. A Drizzle table writes its own. */
export function ours(name: string): SQL {
  return sql`${schema}.${sql.identifier(name)}`;
}
