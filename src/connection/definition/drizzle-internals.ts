// Every use of a member that Drizzle keeps private. test/library/drizzle-internals.test.ts fails if one changes.
import { entityKind, is, sql, type DriverValueDecoder, type Logger, type SQL } from "drizzle-orm";
import { PgColumn, PgTable, PgTransaction, type PgDialect } from "drizzle-orm/pg-core";
import type { Queryable, Relation } from "./definition.js";
import type { Field } from "./relation.js";

export interface Session {
  /** The name of Drizzle's class for it, such as "NodePgSession". */
  readonly kind: string | undefined;
  readonly client: object;
  readonly logger: Logger;
  readonly dialect: PgDialect;
  readonly inTransaction: boolean;
  /** node-postgres' type parsers, as Drizzle has set them. */
  nodePostgresTypes(): { getTypeParser(oid: number, format?: string): unknown };
}

interface DrizzleSession extends Pick<Session, "client" | "logger" | "dialect"> {
  readonly constructor: { readonly [entityKind]?: string };
  prepareQuery(query: object): { queryConfig: { types: ReturnType<Session["nodePostgresTypes"]> } };
}

/** Where a read of `db` goes. Under `withReplicas`, each call may choose another replica. */
export function readingSessionOf(db: Queryable): Session {
  const replicated = "$replicas" in db && (db as unknown as { select(): { session: object } });
  const session = (replicated ? replicated.select().session : db._.session) as DrizzleSession;
  return {
    kind: session.constructor[entityKind],
    client: session.client,
    logger: session.logger,
    dialect: session.dialect,
    inTransaction: is(db, PgTransaction),
    nodePostgresTypes: () => session.prepareQuery({ sql: "", params: [] }).queryConfig.types,
  };
}

export function drizzleDialectOf(db: Pick<Queryable, "_">): PgDialect {
  return (db._.session as unknown as DrizzleSession).dialect;
}

/** The same for dialects that spell names alike. */
export function casingOf(dialect: PgDialect): object {
  return (dialect as unknown as { casing: { convert: object } }).casing.convert;
}

export function decoderOf(field: Field): DriverValueDecoder<unknown, unknown> {
  return is(field, PgColumn) ? field : (field as unknown as { sql: { decoder: PgColumn } }).sql.decoder;
}

/** The table or view behind an `alias()`, by its own name. Undefined for any other relation. */
export function aliasedSource(relation: Relation): SQL | undefined {
  const hidden = relation as unknown as Record<symbol, unknown>;
  const member = (name: string): unknown => hidden[Symbol.for(`drizzle:${name}`)];
  const { isAlias, schema, originalName } = (
    is(relation, PgTable)
      ? { isAlias: member("IsAlias"), schema: member("Schema"), originalName: member("OriginalName") }
      : member("ViewBaseConfig")
  ) as { isAlias: boolean; schema: string | undefined; originalName: string };
  if (!isAlias) return undefined;
  const name = sql.identifier(originalName);
  return schema ? sql`${sql.identifier(schema)}.${name}` : sql`${name}`;
}
