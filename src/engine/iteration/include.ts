import { is } from "drizzle-orm";
import { PgTable } from "drizzle-orm/pg-core";
import type { ConnectionContext } from "../definition/definition.js";
import { aliasedSource } from "../definition/drizzle-internals.js";
import { tablesReferredTo, type Column, type Model } from "../definition/model.js";
import { listRequestOf, type ListRequest } from "../request/list-request.js";

/** The list of `child` that belongs under each row of `owner`, with the owner's properties that it refers to. */
export function includedList(owner: Model, child: Model, context: ConnectionContext): ListRequest {
  const named = child.parent.some(({ name, refersTo }) => name !== refersTo);
  const targets: (Column | undefined)[] = named
    ? child.parent.map(({ refersTo }) => owner.columns.find(({ name }) => name === refersTo))
    : [...owner.key];
  const typesOf = (columns: readonly (Column | undefined)[]): string =>
    columns.map((one) => one?.type?.sql).join();
  if (typesOf(child.parent) !== typesOf(targets) || refersElsewhere(owner, child))
    throw new Error(`Connection ${owner.name} cannot include ${child.name}, whose parent is not its key.`);
  const parent = child.parent.map((column, part) => ({ ...column, refersTo: targets[part]?.name ?? "" }));
  return listRequestOf(child, context, {}, parent);
}

/** Whether a foreign key says that the child's parent is a row of some other table. */
function refersElsewhere(owner: Model, child: Model): boolean {
  if (!is(owner.table, PgTable) || aliasedSource(owner.table)) return false;
  const parents = tablesReferredTo(child.foreignKeys(), child.parent);
  // A table that shares another's key, as a profile does its user's, has the same children.
  const owners = [owner.table, ...tablesReferredTo(owner.foreignKeys(), owner.key)];
  return parents.length > 0 && !parents.some((table) => owners.includes(table));
}
