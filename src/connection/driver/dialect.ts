import { sql } from "drizzle-orm";
import type { PgDialect } from "drizzle-orm/pg-core";
import { casingOf } from "../definition/drizzle-internals.js";
import { sourceOf } from "../definition/relation.js";
import { shardKeysOf } from "../definition/shards.js";
import type { Dialect } from "../sql/statement.js";

const LAST_NAME = /"([^"]|"")+"$/;

const byCasing = new WeakMap<object, Dialect>();

/** Asks Drizzle for each name once. */
export function dialectOf(drizzle: PgDialect): Dialect {
  const casing = casingOf(drizzle);
  let dialect = byCasing.get(casing);
  if (!dialect) byCasing.set(casing, (dialect = remembering(drizzle)));
  const shardKeys = shardKeysOf(drizzle);
  return shardKeys ? { ...dialect, shardKeys } : dialect;
}

function remembering(drizzle: PgDialect): Dialect {
  const names = new WeakMap<object, string>();
  const learn = (entity: object, name: string): string => (names.set(entity, name), name);
  return {
    table: (relation) => names.get(relation) ?? learn(relation, drizzle.sqlToQuery(sourceOf(relation)).sql),
    column: (field) =>
      names.get(field) ?? learn(field, LAST_NAME.exec(drizzle.sqlToQuery(sql`${field}`).sql)?.[0] ?? ""),
    render(fragment, earlier) {
      const padding = sql.join(Array.from({ length: earlier }, () => sql.param(null)));
      const { sql: text, params } = drizzle.sqlToQuery(sql`${padding}\0${fragment}`);
      return { text: text.slice(text.indexOf("\0") + 1), parameters: params.slice(earlier) };
    },
  };
}
