import { sql, type SQL } from "drizzle-orm";
import type { PgDialect } from "drizzle-orm/pg-core";
import { memoized } from "../definition/cache.js";
import { castOf, decoderOf, shardKeysOf, type Field } from "../definition/drizzle-internals.js";
import { sourceOf } from "../definition/relation.js";
import type { Dialect } from "../sql/statement.js";

const LAST_NAME = /"([^"]|"")+"$/;

/** Rendering a name with Drizzle costs too much to do for each statement. */
export const dialectOf = memoized((drizzle: PgDialect): Dialect => {
  const textOf = (fragment: SQL): string => drizzle.sqlToQuery(fragment).sql;
  return {
    table: memoized((relation) => textOf(sourceOf(relation))),
    column: memoized((field: Field) => LAST_NAME.exec(textOf(sql`${field}`))?.[0] ?? ""),
    cast: memoized((field) => {
      const cast = castOf(drizzle, field, sql.raw("\0"));
      return cast && ((name) => textOf(cast).split("\0").join(name));
    }),
    decoder: memoized((field) => decoderOf(drizzle, field)),
    render(fragment, earlier) {
      if (earlier === 0) {
        const { sql: text, params } = drizzle.sqlToQuery(fragment);
        return { text, parameters: params };
      }
      const padding = sql.join(Array.from({ length: earlier }, () => sql.param(null)));
      const { sql: text, params } = drizzle.sqlToQuery(sql`${padding}\0${fragment}`);
      return { text: text.slice(text.indexOf("\0") + 1), parameters: params.slice(earlier) };
    },
    get shardKeys() {
      return shardKeysOf(drizzle);
    },
  };
});
