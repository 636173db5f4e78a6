import type { ParentColumn } from "../definition/model.js";
import { checkSize } from "./filter.js";
import type { Row } from "./key.js";
import type { ListArguments } from "./list-request.js";
import type { PagingArguments } from "./paging.js";

export type Arguments = PagingArguments & ListArguments;

let uniques = 0;

/** Equal only for arguments that ask for the same of each parent. */
export function identityOf(
  parent: readonly ParentColumn[],
  { first, after, last, before, page, offset, orderBy, filter }: Arguments,
): string {
  let identity = ` ${first} ${after} ${last} ${before} ${page} ${offset} `;
  for (const { name, refersTo } of parent) identity += `${name}=${refersTo} `;
  if (!orderBy && !filter) return identity;
  checkSize(filter);
  return identity + JSON.stringify([orderBy, filter], distinguishable);
}

function distinguishable(this: Row, name: string, value: unknown): unknown {
  const original = this[name];
  if (typeof original === "bigint") return `${original}n`;
  // JSON would make all Sets, Maps and patterns alike.
  const isOpaque =
    typeof value === "object" && value !== null && (Symbol.toStringTag in value || Symbol.match in value);
  return isOpaque ? `#${uniques++}` : value;
}
