import { sql, type SQL } from "drizzle-orm";
import { PgSchema } from "drizzle-orm/pg-core";

/** Holds all our tables, types and functions. Every statement names it, so the search path has no say. */
export const schema = new PgSchema(process.env.PAGEBOUND_SCHEMA || "public");

/** The full name of a type, function or sequence of ours. A Drizzle table writes its own. */
export function ours(name: string): SQL {
  return sql`${schema}.${sql.identifier(name)}`;
}

/** Why PostgreSQL could not keep our tables under this name. It would cut a long one short without a word. */
export function schemaNameProblem(name: string): string | undefined {
  if (Buffer.byteLength(name) > 63) return "must be at most 63 bytes long";
  if (/\p{Cc}/u.test(name)) return "must not hold control characters";
  if (/^(pg_|information_schema$|\$user$)/.test(name)) return "must not be a name that PostgreSQL reserves";
  return undefined;
}
