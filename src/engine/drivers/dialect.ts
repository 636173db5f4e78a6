import { sql, type SQL } from "drizzle-orm";
import type { PgDialect } from "drizzle-orm/pg-core";
import { castOf, decoderOf } from "../definition/drizzle-internals.js";
import { sourceOf, type Field } from "../definition/relation.js";
import { shardKeysOf } from "../definition/shards.js";
import type { Dialect } from "../sql/statement.js";

const LAST_NAME = /"([^"]|"")+"$/;

const known = new WeakMap<PgDialect, Dialect>();

export function dialectOf(drizzle: PgDialect): Dialect {
  let dialect = known.get(drizzle);
  if (!dialect) known.set(drizzle, (dialect = askingOnce(drizzle)));
  const shardKeys = shardKeysOf(drizzle);
  return shardKeys ? { ...dialect, shardKeys } : dialect;
}

/** Rendering a name with Drizzle costs too much to do for each statement. */
function askingOnce(drizzle: PgDialect): Dialect {
  const textOf = (fragment: SQL): string => drizzle.sqlToQuery(fragment).sql;
  return {
    table: remembered((relation) => textOf(sourceOf(relation))),
    column: remembered((field: Field) => LAST_NAME.exec(textOf(sql`${field}`))?.[0] ?? ""),
    cast: remembered((field) => {
      const cast = castOf(drizzle, field, sql.raw("\0"));
      return cast && ((name) => textOf(cast).split("\0").join(name));
    }),
    decoder: remembered((field) => decoderOf(drizzle, field)),
    render(fragment, earlier) {
      const padding = sql.join(Array.from({ length: earlier }, () => sql.param(null)));
      const { sql: text, params } = drizzle.sqlToQuery(sql`${padding}\0${fragment}`);
      return { text: text.slice(text.indexOf("\0") + 1), parameters: params.slice(earlier) };
    },
  };
}

function remembered<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new WeakMap<Key, { value: Value }>();
  return (key) => {
    let found = values.get(key);
    if (!found) values.set(key, (found = { value: compute(key) }));
    return found.value;
  };
}
