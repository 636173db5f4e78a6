import type { PgDialect } from "drizzle-orm/pg-core";
import type { Queryable } from "./definition.js";
import { drizzleDialectOf } from "./drizzle-internals.js";
import type { Field } from "./relation.js";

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
