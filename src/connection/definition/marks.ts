import { is, SQL } from "drizzle-orm";
import { PgTable } from "drizzle-orm/pg-core";
import type { LooseDefinition, MarksDefinition } from "./definition.js";
import { aliasedSource } from "./drizzle-internals.js";
import type { MarkedList, ParentColumn } from "./model.js";

/** The lists that a definition's `marks` asks for. */
export function markedLists(
  { marks, table }: LooseDefinition,
  parent: readonly ParentColumn[],
  refuse: (why: string) => never,
): MarkedList[] {
  if (!marks) return [];
  if (!is(table, PgTable) || aliasedSource(table)) refuse("marks need a table, not a view or an alias");
  return [marks === true ? {} : marks].flat().flatMap((given: MarksDefinition) => {
    const { of, where, ...unknown } = given;
    if (typeof given !== "object" || Object.keys(unknown).length > 0)
      refuse("marks must be true, { of, where }, or a list of such objects");
    if (where !== undefined && !is(where, SQL)) refuse("the where of marks must be a Drizzle condition");
    if (of === "parent" && parent.length === 0) refuse('marks of "parent" need a parent');
    if (of === undefined)
      return (parent.length > 0 ? [[], parent] : [[]]).map((some) => ({ parent: some, where }));
    if (of !== "table" && of !== "parent") refuse('marks are of "table" or of "parent"');
    return [{ parent: of === "parent" ? parent : [], where }];
  });
}
