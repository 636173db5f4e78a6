import {
  entityKind,
  is,
  sql,
  StringChunk,
  type DriverValueDecoder,
  type Logger,
  type SQL,
} from "drizzle-orm";
import { PgColumn, PgTable, type PgDialect } from "drizzle-orm/pg-core";
import type { Queryable, Relation } from "./definition.js";

// Every use of a member that Drizzle keeps private, for 0.45 and for 1.0. The library's tests run on both.

/** A column, or a view's computed field. */
export type Field = PgColumn | SQL.Aliased;

export interface Session {
  /** The name of Drizzle's class for it, such as "NodePgSession". */
  readonly kind: string | undefined;
  readonly client: object;
  readonly logger: Logger;
  readonly dialect: PgDialect;
  readonly inTransaction: boolean;
}

interface DrizzleSession extends Pick<Session, "client" | "logger" | "dialect"> {
  readonly constructor: { readonly [entityKind]?: string };
}

/** Where `db.select()` would read. Under `withReplicas`, each call may choose another replica. */
export function readingSessionOf(db: Queryable): Session {
  const replicated = "$replicas" in db && (db as unknown as { select(): { session: object } });
  const session = (replicated ? replicated.select().session : db._.session) as DrizzleSession;
  const { client, logger, dialect } = session;
  return { kind: session.constructor[entityKind], client, logger, dialect, inTransaction: "rollback" in db };
}

function drizzleDialectOf(db: Pick<Queryable, "_">): PgDialect {
  return (db._.session as unknown as DrizzleSession).dialect;
}

export type Decode = (fetched: unknown) => unknown;

/** A column, or whatever was given to `mapWith`. */
type Decoder = DriverValueDecoder<unknown, unknown> & {
  readonly dimensions?: number;
  readonly codec?: string;
};

/** In Drizzle 1.0, a driver's codecs do most of the converting that columns do in 0.45. */
interface WithCodecs {
  readonly codecs?: {
    get(column: Decoder, step: "normalize"): ((value: unknown, dimensions?: number) => unknown) | undefined;
    get(column: Decoder, step: "cast"): ((name: SQL, dimensions?: number) => SQL) | undefined;
  };
}

/** Makes of a driver's value what a Drizzle query would. */
export function decoderOf(dialect: PgDialect, field: Field): Decode {
  const decoder = sourceOfValue(field);
  const normalize = (dialect as WithCodecs).codecs?.get(decoder, "normalize");
  return normalize
    ? (value) => decoder.mapFromDriverValue(normalize(value, decoder.dimensions))
    : (value) => decoder.mapFromDriverValue(value);
}

/** How a field must be selected for its decoder, if not as it is. Release candidates 2 to 5 cast some types to text. */
export function castOf(dialect: PgDialect, field: Field, name: SQL): SQL | undefined {
  const decoder = sourceOfValue(field);
  const { codecs } = dialect as WithCodecs;
  const cast = codecs?.get(decoder, "cast");
  if (cast) return cast(name, decoder.dimensions);
  // They also leave it to postgres.js to split an array of intervals, which we have told it to pass on as one text.
  const isLeftWhole =
    decoder.dimensions && decoder.codec === "interval" && !codecs?.get(decoder, "normalize");
  return isLeftWhole ? sql`${name}::text[]` : undefined;
}

function sourceOfValue(field: Field): Decoder {
  return is(field, PgColumn) ? field : (field as unknown as { sql: { decoder: Decoder } }).sql.decoder;
}

/** What Drizzle's `desc()` or `asc()` was given. Any other expression comes back as it is. */
export function undirected(given: SQL): { inner: unknown; descending: boolean } {
  const chunks = given.queryChunks.filter((chunk) => textOfChunk(chunk) !== "");
  const direction = chunks.length === 2 ? textOfChunk(chunks[1])?.trim().toLowerCase() : undefined;
  const isDirected = direction === "asc" || direction === "desc";
  return { inner: isDirected ? chunks[0] : given, descending: direction === "desc" };
}

/** Undefined for anything but plain SQL text, which 0.45 keeps as a list. */
export function textOfChunk(chunk: unknown): string | undefined {
  return is(chunk, StringChunk) ? [chunk.value].flat().join("") : undefined;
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

/** A database shares its dialect with its transactions, and with nothing else. */
const byDialect = new WeakMap<PgDialect, readonly Field[]>();

/** From now on, statements for `db` take the forms that Citus can route. Each key shards its own table. */
export function shardBy(db: Pick<Queryable, "_">, keys: readonly Field[]): void {
  byDialect.set(drizzleDialectOf(db), keys);
}

export function shardKeysOf(dialect: PgDialect): readonly Field[] | undefined {
  return byDialect.get(dialect);
}

export function isSharded(db: Pick<Queryable, "_"> | undefined): boolean {
  return !!db?._?.session && byDialect.has(drizzleDialectOf(db));
}
