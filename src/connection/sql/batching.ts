import type { Column } from "../definition/model.js";
import type { Key } from "../request/key.js";
import type { Statement, StatementWriter } from "./statement.js";

/** A statement that answers for several keys at once. With more than one, each row ends with its key's place, from 1. */
export interface BatchStatement extends Statement {
  readonly keyCount: number;
  /** The columns that each row starts with, where they are a table's. */
  readonly columns: readonly Column[];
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

/** A way to run a SELECT for each of some keys in one statement. */
type Batching = (writer: StatementWriter, select: KeyedSelect, keys: readonly Key[]) => string;

const single: Batching = (writer, { types, columns = [], write }, [key = []]) => {
  const body = write(types.map((type, part) => writer.value(key[part] ?? "", type)));
  return needsCodec(columns) ? `select ${fetched(writer, columns)} from (${body}) found` : body;
};

/** A lateral subquery with a LIMIT is a nested loop, so each key's rows arrive in the subquery's order. */
const lateral: Batching = (writer, { types, columns = [], write }, keys) => {
  const names = types.map((_, part) => `k${part}`);
  const valuesOf = (part: number): string[] => keys.map((key) => key[part] ?? "");
  const arrays = types.map((type, part) => writer.array(valuesOf(part), type));
  const allKeys = `unnest(${arrays.join(", ")}) with ordinality pagebound_keys (${names.join(", ")}, n)`;
  const body = write(names.map((name) => `pagebound_keys.${name}`));
  const selected = needsCodec(columns) ? fetched(writer, columns) : "found.*";
  return `select ${selected}, pagebound_keys.n::int from ${allKeys}, lateral (${body}) found`;
};

export function forEachKey(
  writer: StatementWriter,
  select: KeyedSelect,
  keys: readonly Key[],
): BatchStatement {
  const batching = keys.length === 1 ? single : lateral;
  const { text, parameters, reusable } = writer.finish(batching(writer, select, keys));
  return { text, parameters, reusable, keyCount: keys.length, columns: select.columns ?? [] };
}

function needsCodec(columns: readonly Column[]): boolean {
  return columns.some(({ type }) => type?.codec);
}

function fetched(writer: StatementWriter, columns: readonly Column[]): string {
  return columns
    .map((column) => {
      const name = `found.${writer.name(column)}`;
      return column.type?.codec?.select(name) ?? name;
    })
    .join(", ");
}
