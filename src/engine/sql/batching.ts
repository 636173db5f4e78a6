import { typeNamed } from "../definition/column-type.js";
import type { Column, Model } from "../definition/model.js";
import { arrayLiteral, type Key } from "../request/key.js";
import type { Dialect, Input, Statement, StatementWriter, Step } from "./statement.js";

/** A statement that answers for some keys at once. Unless there is one, each row ends with its key's place, from 1. */
export interface BatchStatement extends Statement {
  /** Infinity for several that have yet to be found. */
  readonly keyCount: number;
  /** The columns that each row starts with, where they are a table's. */
  readonly columns: readonly Column[];
  /** Set if another request's inputs can be bound to the same text. */
  readonly steps?: readonly Step[];
}

/** A SELECT for any one key. */
export interface KeyedSelect {
  /** Of the key's parts. */
  readonly types: readonly string[];
  /** What it selects, if that is columns of a table. */
  readonly columns?: readonly Column[];
  /** Given an expression for each part. */
  readonly write: (parts: string[]) => string;
}

/** Keys that an earlier part of the same statement finds. */
export interface FoundKeys {
  /** 1 or Infinity. */
  readonly length: number;
  /** Equal only where `select` gives the same. */
  readonly id: string;
  /** A SELECT of one part of each key, in their order. */
  select(writer: StatementWriter, part: number): string;
}

export type Keys = readonly Key[] | FoundKeys;

function single(writer: StatementWriter, { types, columns = [], write }: KeyedSelect, keys: Keys): string {
  const isInput = writer.takesAsInput(keys);
  const value = (type: string, part: number): string =>
    "select" in keys
      ? `(${keys.select(writer, part)})`
      : writer.value(isInput ? partOfKey(part) : (keys[0]?.[part] ?? ""), type);
  const body = write(types.map(value));
  return needsCast(writer, columns) ? `select ${fetched(writer, columns)} from (${body}) found` : body;
}

/** A lateral subquery with a LIMIT is a nested loop, so each key's rows arrive in the subquery's order. */
function lateral(
  writer: StatementWriter,
  { types, columns = [], write }: KeyedSelect,
  keys: Keys,
  place = "pagebound_keys.n::int",
): string {
  const names = types.map((_, part) => `k${part}`);
  // An array hides how many keys there are, so found keys get the plan that given ones do.
  function array(type: string, part: number): string {
    if ("select" in keys) return `array(${keys.select(writer, part)})`;
    const item = travelsAsText(type) ? "text" : type;
    if (writer.takesAsInput(keys)) return writer.value(partOfEachKey(part), `${item}[]`);
    const values = keys.map((key) => key[part] ?? "");
    if (values.every((value) => typeof value === "string"))
      return writer.value(arrayLiteral(values), `${item}[]`);
    return `array[${values.map((value) => writer.value(value, item)).join(", ")}]`;
  }
  const allKeys = `unnest(${types.map(array).join(", ")}) with ordinality pagebound_keys (${names.join(", ")}, n)`;
  const body = write(
    types.map((type, part) => `pagebound_keys.k${part}${travelsAsText(type) ? `::${type}` : ""}`),
  );
  const selected = needsCast(writer, columns) ? fetched(writer, columns) : "found.*";
  return `select ${selected}, ${place} from ${allKeys}, lateral (${body}) found`;
}

function partOfKey(part: number): Input<string> {
  return ({ keys }) => keys[0]?.[part] as string;
}

function partOfEachKey(part: number): Input<string> {
  return ({ keys }) => arrayLiteral(keys.map((key) => key[part] as string));
}

/** UNNEST would take apart a key that is itself an array or a composite. */
function travelsAsText(type: string): boolean {
  return typeNamed(type)?.opaque ?? false;
}

/** Citus cannot take a subquery to another shard for each row, but it routes each of a statement's CTEs by itself. */
function branches(writer: StatementWriter, select: KeyedSelect, keys: readonly Key[], reach: Reach): string {
  const groups = new Map<unknown, number[]>();
  for (const [place, [first]] of keys.entries()) {
    const group = reach === "one shard" ? first : place;
    groups.set(group, [...(groups.get(group) ?? []), place]);
  }
  const bodies = [...groups.values()].map((places) => {
    const own = places.map((place) => keys[place] ?? []);
    if (own.length === 1)
      return `select *, ${Number(places[0]) + 1} from (${single(writer, select, own)}) found`;
    const shard = writer.value(own[0]?.[0] ?? "", select.types[0] ?? "");
    const onShard = { ...select, write: ([, ...others]: string[]) => select.write([shard, ...others]) };
    return lateral(
      writer,
      onShard,
      own,
      `(array[${places.map((place) => place + 1).join()}])[pagebound_keys.n]`,
    );
  });
  const parts = bodies.map((body, index) => `pagebound_${index} as materialized (${body})`);
  return `with ${parts.join(", ")} ${bodies.map((_, index) => `select * from pagebound_${index}`).join(" union all ")}`;
}

function batched(writer: StatementWriter, select: KeyedSelect, keys: Keys, reach: Reach): string {
  if (keys.length === 1) return single(writer, select, keys);
  if (reach === "whole" || "select" in keys) return lateral(writer, select, keys);
  return branches(writer, select, keys, reach);
}

export function forEachKey(
  writer: StatementWriter,
  select: KeyedSelect,
  keys: Keys,
  reach: Reach,
): BatchStatement {
  const { text, parameters, reusable, steps } = writer.finish(batched(writer, select, keys, reach));
  return { text, parameters, reusable, steps, keyCount: keys.length, columns: cellsOf(select.columns ?? []) };
}

/** The cells of a fetched row. An opaque column comes as text, for a cursor, and again at the end, for the row itself. */
export function cellsOf(columns: readonly Column[]): readonly Column[] {
  const opaque = columns.filter(({ type, joined, expression }) => type?.opaque && !joined && !expression);
  return opaque.length === 0
    ? columns
    : [...columns, ...opaque.map(({ name, drizzle }) => ({ name, drizzle }))];
}

/** What to select for a column of this name, if not the column as it is. */
function castOf(
  { dialect }: StatementWriter,
  { type, drizzle }: Column,
): ((name: string) => string) | undefined {
  return type ? type.codec?.select : dialect.cast(drizzle);
}

function needsCast(writer: StatementWriter, columns: readonly Column[]): boolean {
  return columns.some((column) => castOf(writer, column));
}

function fetched(writer: StatementWriter, columns: readonly Column[]): string {
  return cellsOf(columns)
    .map((column) => {
      const name = `found.${writer.name(column)}`;
      return castOf(writer, column)?.(name) ?? name;
    })
    .join(", ");
}

/** Where the rows of one key are. "whole": the table is not sharded. */
export type Reach = "whole" | "one shard" | "all shards";

export function reachOf({ shardKeys }: Dialect, model: Model, [first]: readonly Column[]): Reach {
  const shardKey = shardKeys && model.columns.find(({ drizzle }) => shardKeys.includes(drizzle));
  if (!shardKey) return "whole";
  return first?.drizzle === shardKey.drizzle ? "one shard" : "all shards";
}
