import { enumNamesOf } from "../definition/enum-names.js";
import type { ColumnFilter, Model } from "../definition/model.js";
import { MAX_INTERVALS } from "../load/list-result.js";
import { defaultPageSize } from "../request/paging.js";
import { equality } from "./shared-types.js";

/** Stands for the type of a row, which is the user's. */
export const NODE = "_Node";
/** Stands for the type that a filter of the user's own gives. */
export const CUSTOM = "_Custom";

/**
 * One connection's types. `Args` is no type of the schema: its fields are the arguments of a connection field.
 * With `allEnums`, every filter on declared values takes an enum, as if the definition had asked for that.
 */
export function connectionTypes(model: Model, allEnums: boolean): string {
  const { name, sorts, filters, defaultOrder, maxPageSize } = model;
  const usualOrder = defaultOrder.map(({ field, direction }) => `${field} ${direction ?? "ASC"}`).join(", ");
  const withoutOrder = usualOrder ? `. Without this: ${usualOrder}` : ", and is the order without this";
  const enumFilters: string[] = [];
  const filterFields = [...filters].map(([field, filter]) => {
    const description = JSON.stringify(
      ("where" in filter && filter.description) || `A condition on \`${field}\`.`,
    );
    if ("where" in filter) return `${description} ${field}: ${CUSTOM}`;
    const names = enumOf(filter, allEnums);
    if (!names && filter.kind !== "Enum")
      return `${description} ${field}: ${filter.kind === "Boolean" ? "Boolean" : `${filter.kind}Filter`}`;
    const stem = `${name}${field.charAt(0).toUpperCase()}${field.slice(1)}`;
    enumFilters.push(enumFilter(stem, filter, names));
    return `${description} ${field}: ${stem}Filter`;
  });
  const logic = Object.entries({
    and: `"All of these hold." and: [${name}Filter!]`,
    or: `"At least one of these holds. An empty list matches nothing." or: [${name}Filter!]`,
    not: `"Exactly the rows that this leaves out, those with nulls included." not: ${name}Filter`,
  }).flatMap(([field, text]) => (filters.has(field) ? [] : [text]));

  return `
    "A page of a list of ${name} rows, and facts about the whole list."
    type ${name}Connection {
      "The page's rows, each with its cursor." edges: [${name}Edge!]!
      "The page's rows." nodes: [${NODE}!]!
      "Where the page stands in the list." pageInfo: PageInfo!
      "Rows that match the filter, on all pages. Null only beside an error."
      totalCount("Stop counting at this many." upTo: Int): Int
      "Page numbers. Null only beside an error." pagination: Pagination
      "The whole list cut into slices, ${MAX_INTERVALS} at most. Null only beside an error."
      intervals("Rows in each slice; the last may be short." size: Int!): [KeyInterval!]
    }

    "One ${name} and its place in a list."
    type ${name}Edge {
      "The row." node: ${NODE}!
      "Pass it as \`after\` or \`before\` to go on from here." cursor: String!
    }

    input ${name}Args {
      "Rows from the start, up to ${maxPageSize}. ${defaultPageSize(model)} if there is no \`last\` either." first: Int
      "Only rows after this cursor." after: String
      "Rows from the end, up to ${maxPageSize}." last: Int
      "Only rows before this cursor." before: String
      "A page of \`first\` rows, counted from 1 and clamped to those that exist. Not with cursors or \`last\`." page: Int
      ${sorts.size > 0 ? `"Fields to sort by. The key breaks ties${withoutOrder}." orderBy: [${name}Sort!]` : ""}
      ${filters.size > 0 ? `"Only rows that match." filter: ${name}Filter` : ""}
    }

    "Conditions on ${name} rows. All must hold; a null one is none."
    input ${name}Filter { ${[...filterFields, ...logic].join("\n")} }

    ${enumFilters.join("\n")}
    ${sorts.size > 0 ? sortTypes(name, [...sorts.keys()]) : ""}`;
}

function sortTypes(name: string, fields: readonly string[]): string {
  return `
    "What ${name} rows can be sorted by."
    enum ${name}SortField { ${fields.join(" ")} }

    "One field of a sort of ${name} rows."
    input ${name}Sort {
      "What to sort by." field: ${name}SortField!
      "Enums sort in their declared order." direction: SortDirection! = ASC
      "Without this, null sorts as the largest value." nulls: NullsOrder
    }`;
}

/**
 * The GraphQL names of a filter's values, or undefined if it takes strings. Unless it is asked for, only a
 * PostgreSQL enum whose values are all names becomes an enum: in released schemas, the others take strings.
 */
function enumOf(filter: ColumnFilter, allEnums: boolean): Map<string, string> | undefined {
  const names = enumNamesOf(filter);
  if (!names || allEnums || filter.asEnum) return names;
  return filter.kind === "Enum" && [...names].every(([name, value]) => name === value) ? names : undefined;
}

function enumFilter(stem: string, { column }: ColumnFilter, names: Map<string, string> | undefined): string {
  const values = column.drizzle.enumValues ?? [];
  const description = JSON.stringify(
    `Conditions on one of: ${values.join(", ")}. All the given ones must hold.`,
  );
  const input = `${description} input ${stem}Filter { ${equality(names ? `${stem}Value` : "String")} }`;
  if (!names) return input;
  const members = [...names].map(([name, value]) => `${name} @value(is: ${JSON.stringify(value)})`);
  return `${input} "What \`${column.name}\` can be." enum ${stem}Value { ${members.join(" ")} }`;
}
