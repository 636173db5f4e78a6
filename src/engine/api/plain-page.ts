// A page as plain JSON, for REST, tRPC and other callers that have no GraphQL to ask for its parts.
import { types } from "node:util";
import type { ConnectionContext } from "../definition/definition.js";
import type { Column, Model } from "../definition/model.js";
import type { PageInfoValues } from "../load/connection-result.js";
import { ListResult } from "../load/list-result.js";
import { listLoaderFor } from "../load/loaders.js";
import { itemsOf, mustBe } from "../request/errors.js";
import type { Arguments } from "../request/identity.js";
import type { Row } from "../request/key.js";
import { parentOf, type ParentOptions } from "../request/parent.js";
import { projectionOfColumns } from "../request/projection.js";

/** A column's value as JSON can hold it. */
export type Json<Value> = Value extends bigint | Date
  ? string
  : Value extends readonly (bigint | Date | null)[]
    ? { [Index in keyof Value]: Json<Value[Index]> }
    : Value;

export interface PlainPage<Node> {
  readonly nodes: Node[];
  readonly pageInfo: PageInfoValues;
}

export interface PageOptions extends ParentOptions {
  readonly columns?: readonly string[];
  readonly count?: boolean;
}

export async function plainPage(
  model: Model,
  context: ConnectionContext,
  args: Arguments,
  options: PageOptions,
): Promise<PlainPage<Row> & { totalCount?: number }> {
  const columns = options.columns ? columnsNamed(model, options.columns) : model.columns;
  const parent = parentOf(model, options);
  const loader = listLoaderFor(model, context, args, parent, undefined, projectionOfColumns(columns));
  const result = new ListResult(loader, parent);
  const [rows, pageInfo, totalCount] = await Promise.all([
    result.nodes() as Promise<Row[]>,
    result.pageInfo(),
    options.count ? result.totalCount() : undefined,
  ]);
  const nodes = rows.map((row) => Object.fromEntries(columns.map(({ name }) => [name, jsonOf(row[name])])));
  return options.count ? { nodes, pageInfo, totalCount } : { nodes, pageInfo };
}

function columnsNamed({ columns }: Model, names: readonly string[]): Column[] {
  return itemsOf("columns", names).map((wanted, index) => {
    const found = columns.find(({ name }) => name === wanted);
    if (found) return found;
    throw mustBe(`columns[${index}]`, "the name of a column", wanted);
  });
}

function jsonOf(value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (types.isDate(value)) return value.toJSON();
  return Array.isArray(value) ? value.map(jsonOf) : value;
}
