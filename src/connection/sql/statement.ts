import { sql, type SQL } from "drizzle-orm";
import type { PgColumn, PgTable } from "drizzle-orm/pg-core";
import type postgres from "postgres";
import type { Queryable } from "../definition.js";
import type { Tuple } from "../row-layout.js";

/**
 * blind: the planner sees no values, so one prepared plan serves a million-line order and a two-line one.
 * informed: it sees them all and plans afresh, which a filter of unknown selectivity needs.
 */
export type Planning = "blind" | "informed";

/** Keeps bigint and numeric as text, even if the application's client parses them as numbers. */
const EXACT_NUMBERS = { 20: null, 1700: null };

const NEEDS_ESCAPE = /["\\]/;

const quotedNames = new WeakMap<PgTable | PgColumn, string>();

/**
 * The parameters of a statement whose text is being put together. The text is plain strings, as
 * rendering a Drizzle tree for each request would cost more than running the statement. Only
 * names, numbers from the definition and placeholders go into it.
 */
export class Statement {
  readonly #parameters: unknown[] = [];

  constructor(
    readonly db: Queryable,
    readonly planning: Planning,
  ) {}

  value(text: string | number, type: string): string {
    return this.#hidden(`$${this.#parameters.push(String(text))}::${type}`);
  }

  /** One parameter for one or more values, and as text because Drizzle disables some array serializers. */
  array(values: readonly string[], type: string): string {
    const escaped = values.map((value) =>
      NEEDS_ESCAPE.test(value) ? value.replace(/["\\]/g, "\\$&") : value,
    );
    const literal = `{"${escaped.join('","')}"}`;
    return this.#hidden(`$${this.#parameters.push(literal)}::text::${type}[]`);
  }

  /** Renders Drizzle SQL, numbering its parameters after those so far. */
  embed(fragment: SQL): string {
    const padding = sql.join(this.#parameters.map(() => sql.param(null)));
    const { sql: text, params } = this.db.execute(sql`${padding}\0${fragment}`).getQuery();
    this.#parameters.push(...params.slice(this.#parameters.length));
    return text.slice(text.indexOf("\0") + 1);
  }

  table(table: PgTable): string {
    return quotedNames.get(table) ?? this.#learnName(table, /^.*$/s);
  }

  /** Without its table, so that it also names the column of a subquery. */
  column(column: PgColumn): string {
    return quotedNames.get(column) ?? this.#learnName(column, /"([^"]|"")+"$/);
  }

  query(text: string): postgres.PendingValuesQuery<postgres.Row[]> {
    const parameters = this.#parameters as postgres.ParameterOrJSON<never>[];
    return clientOf(this.db)
      .unsafe<postgres.Row[]>(text, parameters, { prepare: this.planning === "blind", simple: false })
      .values()
      .parsers(EXACT_NUMBERS);
  }

  run(text: string, signal?: AbortSignal): Promise<Tuple[]> {
    return signal ? this.query(text).signal(signal) : this.query(text);
  }

  #hidden(parameter: string): string {
    return this.planning === "blind" ? `(select ${parameter})` : parameter;
  }

  /** Drizzle is asked, because its `casing` option may decide the name. */
  #learnName(entity: PgTable | PgColumn, part: RegExp): string {
    const name = part.exec(this.embed(sql`${entity}`))?.[0] ?? "";
    quotedNames.set(entity, name);
    return name;
  }
}

export function clientOf(db: Queryable): postgres.Sql | postgres.TransactionSql {
  const { client } = db._.session as { client?: postgres.Sql };
  if (typeof client?.unsafe === "function") return client;
  throw new Error("context.db must be a Drizzle database from drizzle-orm/postgres-js.");
}
