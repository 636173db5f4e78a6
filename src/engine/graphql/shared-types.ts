import { DEFAULT_WINDOW, MAX_WINDOW } from "../load/pagination.js";

const IS_NULL = `"Is null, or with false, is not." isNull: Boolean`;

export function equality(type: string): string {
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

/** The types that all connections use. Every GraphQL entry builds its own from this one description. */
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
    "Contains this, ignoring case. % and _ are plain characters." contains: String
    "Starts with this, ignoring case. % and _ are plain characters." startsWith: String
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

  "Conditions on a list of tags. All the given ones must hold."
  input TagsFilter {
    "Has every one of these." includesAll: [String!]
    "Has none of these." excludes: [String!]
  }
`;
