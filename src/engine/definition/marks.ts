import { is, SQL } from "drizzle-orm";
import { PgTable } from "drizzle-orm/pg-core";
import type { Columns } from "./columns.js";
import type { LooseDefinition, MarksDefinition } from "./definition.js";
import { aliasedSource } from "./drizzle-internals.js";
import { namesOf, type KeyColumn, type WantedMarks } from "./model.js";

/** The lists that a definition's `marks` asks for. */
export function wantedMarks(
  { marks, table, sorts: defined = {} }: LooseDefinition,
  parent: readonly KeyColumn[],
  columns: Columns,
): WantedMarks[] {
  const { fail } = columns;
  if (!marks) return [];
  if (!is(table, PgTable) || aliasedSource(table)) fail("marks need a table, not a view or an alias");

  /** The columns of each grouping. */
  function groupings({ of, per }: MarksDefinition): (readonly string[])[] {
    if (of !== undefined && of !== "table" && of !== "parent") fail('marks are of "table" or of "parent"');
    if (of === "parent" && parent.length === 0) fail('marks of "parent" need a parent');
    if (of === undefined && per === undefined && parent.length > 0) return [[], namesOf(parent)];
    return [
      [...new Set([...(of === "parent" ? namesOf(parent) : []), ...columns.listed(per ?? [], "marks.per")])],
    ];
  }

  function sortsOf({ sorts }: MarksDefinition): (string | null)[] {
    if (sorts === undefined) return [null, ...Object.keys(defined)];
    if (!(sorts instanceof Array) || sorts.some((field) => !Object.hasOwn(defined, field)))
      fail(
        `marks.sorts must be a list of the definition's sorts. It has: ${Object.keys(defined).join(", ") || "none"}`,
      );
    const related = sorts.find((field) => [defined[field]].flat().some((part) => "to" in Object(part)));
    if (related)
      fail(
        `${related} sorts by another table's column, so it can have no marks. Leave it out of marks.sorts`,
      );
    return sorts.length === 0 ? [null] : [...sorts];
  }

  return [marks === true ? {} : marks].flat().flatMap((given: MarksDefinition) => {
    const known = ["of", "per", "sorts", "sums", "where", "visibleByGroup"];
    if (typeof given !== "object" || !given || Object.keys(given).some((name) => !known.includes(name)))
      fail(`marks must be true, { ${known.join(", ")} }, or a list of such objects`);
    const { where, sums = true, visibleByGroup = false } = given;
    if (where !== undefined && !is(where, SQL)) fail("the where of marks must be a Drizzle condition");
    if (typeof sums !== "boolean") fail("marks.sums must be true or false");
    if (typeof visibleByGroup !== "boolean") fail("marks.visibleByGroup must be true or false");

    const all = groupings(given);
    if (visibleByGroup && all.every((names) => names.length === 0))
      fail("marks.visibleByGroup needs groups. In marks.per, name the columns that the policy goes by");
    return all.map((names) => {
      const per = names.map((name) => columns.ordered(name, "marks.per"));
      if (given.per && columns.areUnique(names) && per.every(({ nullable }) => !nullable))
        fail(
          `(${names.join(", ")}) is unique, so each group would be one row. Leave a column out of marks.per`,
        );
      return { per, where, sorts: sortsOf(given), sums, visibleByGroup: visibleByGroup && per.length > 0 };
    });
  });
}
