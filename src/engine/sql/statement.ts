import type { SQL } from "drizzle-orm";
import { quoted } from "../definition/column-type.js";
import type { Relation } from "../definition/definition.js";
import type { Decode, Field } from "../definition/drizzle-internals.js";
import type { Column } from "../definition/model.js";
import { arrayLiteral, Computed, type Value } from "../request/key.js";

/** A fetched row, its columns in the statement's order. Times, decimals and bigints are still text. */
export type Tuple = readonly unknown[];

/** What a driver runs. */
export interface Statement {
  readonly text: string;
  readonly parameters: readonly unknown[];
  /** Whether one plan serves any parameters, so that it is worth preparing. */
  readonly reusable: boolean;
}

/** How one database spells names and converts values. Its `casing` option may decide a name. */
export interface Dialect {
  /** As it stands after FROM. */
  table(relation: Relation): string;
  /** Without its table, so that it also names the column of a subquery. */
  column(field: Field): string;
  /** What to select for a field of this name, if Drizzle would not select it as it is. */
  cast(field: Field): ((name: string) => string) | undefined;
  decoder(field: Field): Decode;
  /** Numbers the fragment's parameters after `earlier` others. */
  render(fragment: SQL, earlier: number): { text: string; parameters: unknown[] };
  /** On Citus: the column by which each sharded table is sharded. */
  readonly shardKeys?: readonly Field[];
}

/**
 * blind: the planner sees no values, so one prepared plan serves a million-line order and a two-line one.
 * informed: it sees them all and plans afresh, which a filter of unknown selectivity needs.
 */
export type Planning = "blind" | "informed";

/** A LIMIT all the same, since one keeps the branches of a seek in order. */
export const UNLIMITED = Number.MAX_SAFE_INTEGER;

/** An enum's name is always quoted. */
const TEXT_TIME_OR_ENUM = /^(text|date|time|timestamp|timestamptz|".*")(\[\])?$/s;

/**
 * Collects the parameters of a statement while its text is put together. The text is plain strings, as
 * rendering a Drizzle tree for each request would cost more than running the statement. Only
 * names, numbers from the definition and placeholders go into it.
 */
export class StatementWriter {
  readonly planning: Planning;
  readonly #parameters: unknown[] = [];

  constructor(
    readonly dialect: Dialect,
    planning: Planning,
    /** How many parameters the earlier parts of the statement have. */
    private readonly earlier = 0,
  ) {
    // Citus finds the shard by the values, and its workers plan each statement afresh anyway.
    this.planning = dialect.shardKeys ? "informed" : planning;
  }

  name({ name, drizzle, joined }: Column): string {
    return joined ? quoted(name) : this.dialect.column(drizzle);
  }

  names(columns: readonly Column[]): string {
    return columns.map((column) => this.name(column)).join(", ");
  }

  value(value: Value | number, type: string): string {
    const isBlind = this.planning === "blind";
    const typed =
      value instanceof Computed
        ? `(${this.embed(value.expression)})::${type}`
        : `$${this.earlier + this.#parameters.push(String(value))}${isBlind ? castFromText(type) : castToConstant(type)}`;
    return isBlind ? `(select ${typed})` : typed;
  }

  array(values: readonly Value[], type: string): string {
    if (values.every((value) => typeof value === "string"))
      return this.value(arrayLiteral(values), `${type}[]`);
    return `array[${values.map((value) => this.value(value, type)).join(", ")}]`;
  }

  embed(fragment: SQL): string {
    const { text, parameters } = this.dialect.render(fragment, this.earlier + this.#parameters.length);
    for (const parameter of parameters) this.#parameters.push(parameter);
    return text;
  }

  finish(text: string): Statement {
    return { text, parameters: this.#parameters, reusable: this.planning === "blind" };
  }
}

/** The value travels as text, so that no driver's serializer has a say in it. */
function castFromText(type: string): string {
  return type === "text" ? "::text" : `::text::${type}`;
}

/**
 * A cast that leaves the planner a constant, which it can estimate by, and hash if it is a list. A cast from text to
 * an array, a time or an enum is not immutable, so PostgreSQL would parse the value again for each row. Parameters
 * of those types are declared as what they are: under Drizzle, every driver passes their text on unchanged.
 */
export function castToConstant(type: string): string {
  if (TEXT_TIME_OR_ENUM.test(type)) return `::${type}`;
  return type.endsWith("[]") ? `::text[]::${type}` : `::text::${type}`;
}

/** For a name from the definition, never for a caller's value. */
export function literal(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  return text.includes("\\") ? `E${quoted.replaceAll("\\", "\\\\")}` : quoted;
}
