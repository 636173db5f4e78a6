import type { SQL } from "drizzle-orm";
import { quoted } from "../definition/column-type.js";
import type { Relation } from "../definition/definition.js";
import type { Decode, Field } from "../definition/drizzle-internals.js";
import type { Column } from "../definition/model.js";
import type { Position } from "../request/cursor.js";
import { Computed, type Key, type Value } from "../request/key.js";
import type { ListRequest } from "../request/list-request.js";

/** A fetched row, its columns in the statement's order. Times, decimals and bigints are still text. */
export type Tuple = readonly unknown[];

/** What a driver runs. */
export interface Statement {
  readonly text: string;
  readonly parameters: readonly unknown[];
  /** Whether one plan serves any parameters, so that it is worth preparing. */
  readonly reusable: boolean;
  /** Set if no change to a table can change the types of its result, which would fail a prepared statement. */
  readonly hasFixedTypes?: boolean;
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

export interface RowRange {
  readonly after?: Position;
  readonly before?: Position;
  /** Start from the end, and give the rows in reverse. */
  readonly backward?: boolean;
  readonly offset?: number;
  readonly limit: number;
  /** Fetch only the columns of the ordering, which an index has. */
  readonly keysOnly?: boolean;
}

/** All that can differ between two requests for which a statement has one shape. */
export interface Inputs {
  readonly list: ListRequest;
  readonly keys: readonly Key[];
  readonly range?: RowRange;
}

/**
 * Takes one thing from a request's inputs. A cached statement keeps these, so each must be made outside the function
 * that writes the statement, whose variables would keep that first request in memory.
 */
export type Input<Taken> = (inputs: Inputs) => Taken;

/** Adds a request's parameters for one place in a statement. Gives the text for that place, if it can vary. */
export type Step = (inputs: Inputs, parameters: unknown[]) => string;

/**
 * Collects the parameters of a statement while its text is put together. The text is plain strings, as
 * rendering a Drizzle tree for each request would cost more than running the statement. Only
 * names, numbers from the definition and placeholders go into it.
 */
export class StatementWriter {
  readonly planning: Planning;
  readonly #parameters: unknown[] = [];
  /** How another request gets its parameters. Undefined once anything is written that is not known to be an input. */
  #steps: Step[] | undefined = [];

  constructor(
    readonly dialect: Dialect,
    planning: Planning,
    private readonly inputs: Inputs,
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

  value(given: Value | number | Input<string | number>, type: string): string {
    const isInput = typeof given === "function";
    if (isInput) this.#steps?.push(valueStep(given));
    else this.#steps = undefined;
    const isBlind = this.planning === "blind";
    const value = isInput ? given(this.inputs) : given;
    const typed =
      value instanceof Computed
        ? `(${this.embed(value.expression)})::${type}`
        : `$${this.earlier + this.#parameters.push(String(value))}${isBlind ? castFromText(type) : castToConstant(type)}`;
    return isBlind ? `(select ${typed})` : typed;
  }

  /** Whether these are all the request's keys, and plain text. On shards, a branch of a statement has only some. */
  takesAsInput(keys: unknown): boolean {
    return keys === this.inputs.keys && arePlain(this.inputs.keys);
  }

  embed(fragment: SQL): string {
    this.#steps = undefined;
    return this.#rendered(fragment);
  }

  /** For SQL that each request makes for itself, such as a scope. */
  embedInput(input: Input<SQL | undefined>): string | undefined {
    this.#steps?.push(fragmentStep(this.dialect, input));
    const fragment = input(this.inputs);
    return fragment && this.#rendered(fragment);
  }

  finish(text: string): Statement & { readonly steps?: readonly Step[] } {
    return { text, parameters: this.#parameters, reusable: this.planning === "blind", steps: this.#steps };
  }

  #rendered(fragment: SQL): string {
    const { text, parameters } = this.dialect.render(fragment, this.earlier + this.#parameters.length);
    for (const parameter of parameters) this.#parameters.push(parameter);
    return text;
  }
}

export function arePlain(keys: readonly Key[]): boolean {
  return keys.every((key) => key.every((part) => typeof part === "string"));
}

function valueStep(input: Input<string | number>): Step {
  return (inputs, parameters) => {
    parameters.push(String(input(inputs)));
    return "";
  };
}

function fragmentStep(dialect: Dialect, input: Input<SQL | undefined>): Step {
  return (inputs, parameters) => {
    const fragment = input(inputs);
    if (!fragment) return "\0";
    const rendered = dialect.render(fragment, 0);
    for (const parameter of rendered.parameters) parameters.push(parameter);
    return `${rendered.text}\0`;
  };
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
