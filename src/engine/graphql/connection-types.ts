// The engine's GraphQL types in SDL. Every GraphQL entry builds its own from this one description.
import { without, type ColumnFilter, type Model } from "../definition/model.js";
import { DEFAULT_WINDOW, MAX_INTERVALS, MAX_WINDOW } from "../load/list-result.js";
import { defaultPageSize } from "../request/arguments.js";

/** Stands for the type of a row, which is the user's. */
export const NODE = "_Node";
/** Stands for the type that a filter of the user's own gives. */
export const CUSTOM = "_Custom";

const INTERVALS = `
  "The whole list cut into slices, ${MAX_INTERVALS} at most. Null only beside an error."
  intervals("Rows in each slice; the last may be short." size: Int!): [KeyInterval!]`;

/** One connection's types. `Args` is no type of the schema: its fields are the arguments of a connection field. */
export function connectionTypes(model: Model): string {
  const { name, sorts, filters, sums, defaultOrder, maxPageSize } = model;
  const usualOrder = defaultOrder.map(({ field, direction }) => `${field} ${direction ?? "ASC"}`).join(", ");
  const withoutOrder = usualOrder ? `. Without this: ${usualOrder}` : ", and is the order without this";
  const enumFilters: string[] = [];
  const filterFields = [...filters].map(([field, filter]) => {
    const description = JSON.stringify(
      ("where" in filter && filter.description) || `A condition on \`${field}\`.`,
    );
    if ("where" in filter) return `${description} ${field}: ${CUSTOM}`;
    const names = enumNamesOf(filter);
    if (!names && filter.kind !== "Enum")
      return `${description} ${field}: ${filter.kind === "Boolean" ? "Boolean" : `${filter.kind}Filter`}`;
    const stem = stemOf(model, field);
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
      ${sums.size > 0 ? `"Sums over the rows that match the filter, on all pages. Null only beside an error." sums: ${name}Sums` : ""}
      "Page numbers. Null only beside an error." pagination: Pagination
      ${model.intervals ? INTERVALS : ""}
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
      ${hasIds(model) ? `"In place of \`page\`: the page that holds the row with this id. Empty if the list lacks it." around: ID` : ""}
      ${sorts.size > 0 ? `"Fields to sort by. The key breaks ties${withoutOrder}." orderBy: [${name}Sort!]` : ""}
      ${filters.size > 0 ? `"Only rows that match." filter: ${name}Filter` : ""}
    }

    "Conditions on ${name} rows. All must hold; a null one is none."
    input ${name}Filter { ${[...filterFields, ...logic].join("\n")} }

    ${enumFilters.join("\n")}
    ${sorts.size > 0 ? sortTypes(name, [...sorts.keys()]) : ""}
    ${sums.size > 0 ? sumsType(name, [...sums.keys()]) : ""}`;
}

/** Whether one text can name a row. */
function hasIds({ key, parent, keyOfId }: Model): boolean {
  return keyOfId !== undefined || without(key, parent).length === 1;
}

function sumsType(name: string, fields: readonly string[]): string {
  return `
    "Exact sums over ${name} rows."
    type ${name}Sums { ${fields.map((field) => `"The sum of \`${field}\`, or 0." ${field}: Decimal!`).join("\n")} }`;
}

/** Starts the names of the types of a filter on declared values. */
export function stemOf({ name }: Model, field: string): string {
  return `${name}${field.charAt(0).toUpperCase()}${field.slice(1)}`;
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

const IS_NULL = `"Is null, or with false, is not." isNull: Boolean`;

const TEXT_MATCHES = `
  "Contains this, ignoring case. % and _ are plain characters." contains: String
  "Starts with this, ignoring case. % and _ are plain characters." startsWith: String`;

function equality(type: string): string {
  return `"Is exactly this." eq: ${type}  "Is one of these. An empty list matches nothing." in: [${type}!]  ${IS_NULL}`;
}

function comparisons(type: string): string {
  return `
    "Equal to." eq: ${type}
    "Is one of these. An empty list matches nothing." in: [${type}!]
    "Greater than." gt: ${type}
    "At least." gte: ${type}
    "Less than." lt: ${type}
    "At most." lte: ${type}
    ${IS_NULL}`;
}

/** The types that all connections use. */
export const SHARED_TYPES = `
  "Where a page stands in its list."
  type PageInfo {
    "Whether rows follow: more than \`first\`, or else any at or after \`before\`." hasNextPage: Boolean!
    "Whether rows precede: more than \`last\`, or else any at or before \`after\`." hasPreviousPage: Boolean!
    "The first edge's cursor. Null on an empty page." startCursor: String
    "The last edge's cursor. Null on an empty page." endCursor: String
  }

  "What a bar like \\"First 3 4 [5] 6 7 Last\\" needs, however the page was reached."
  type Pagination {
    "Rows in a full page." pageSize: Int!
    "0 when there are no rows, or when the page size is 0." pageCount: Int!
    "The page that the first edge falls on; 1 when there are no pages." currentPage: Int!
    "Rows before the first edge." offset: Int!
    "Page numbers around the current page, shifted inward at either end."
    window("How many, up to ${MAX_WINDOW}." size: Int! = ${DEFAULT_WINDOW}): [Int!]!
  }

  "One slice of a connection: pass \`after\` and \`before\` back to it. The slices tile the whole key range, so workers that page through them side by side meet every row once."
  type KeyInterval {
    "Null on the first slice." after: String
    "Null on the last slice; otherwise the next one's \`after\`." before: String
    "Rows in the slice when it was cut." count: Int!
  }

  "Smallest first, or largest first."
  enum SortDirection { ASC DESC }

  "Where nulls go, whatever the direction."
  enum NullsOrder { FIRST LAST }

  "Conditions on text. All the given ones must hold."
  input StringFilter {
    ${equality("String")}
    ${TEXT_MATCHES}
  }

  "Conditions on a whole number. All the given ones must hold."
  input IntFilter { ${comparisons("Int")} }

  "Conditions on a decimal. All the given ones must hold."
  input DecimalFilter { ${comparisons("Decimal")} }

  "Conditions on a floating-point number. All the given ones must hold."
  input FloatFilter { ${comparisons("Float")} }

  "Conditions on a day, written like 2026-03-01. All the given ones must hold."
  input DateFilter { ${comparisons("String")} }

  "Conditions on a moment. All the given ones must hold."
  input DateTimeFilter {
    "Later than." gt: DateTime
    "At or later than." gte: DateTime
    "Earlier than." lt: DateTime
    "At or earlier than." lte: DateTime
    ${IS_NULL}
  }

  "Conditions on a UUID. All the given ones must hold."
  input UuidFilter { ${equality("ID")} }

  "Conditions on a value, given as its text. All the given ones must hold."
  input ValueFilter { ${comparisons("String")} ${TEXT_MATCHES} }

  "Conditions on a list of tags. All the given ones must hold."
  input TagsFilter {
    "Has every one of these." includesAll: [String!]
    "Has none of these." excludes: [String!]
  }
`;

const NAME = /^(?!true$|false$|null$|__)[A-Za-z_]\w*$/;

/**
 * A column's declared values by their names in a GraphQL enum: "open" is `open`, and "PG-13" is `PG_13`.
 * Undefined if it declares no values, or if two of them would have one name.
 */
function enumNamesOf({ column, kind }: ColumnFilter): Map<string, string> | undefined {
  const values = kind === "Enum" || kind === "String" ? (column.drizzle.enumValues ?? []) : [];
  const names = new Map(values.map((value) => [nameOf(value), value]));
  return names.size > 0 && names.size === values.length ? names : undefined;
}

function nameOf(value: string): string {
  if (NAME.test(value)) return value;
  const word = value.replace(/[\W_]+/g, "_");
  return NAME.test(word) ? word : `_${word}`;
}
