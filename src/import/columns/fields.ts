import { ROLES, type Kind, type Role } from "../money/roles.js";

const CHOSEN_FACTS = [
  ...(["order", "sku", "quantity", "date", "time", "timeZone", "description", "productName"] as const),
  ...(["category", "shippedAt", "paidAt", "customer", "customerName", "firstName", "lastName"] as const),
  ...(["email", "country", "currency", "status", "fulfillment", "cancelledAt", "taxIncluded"] as const),
];

/** What a column says, if it is not money. The last ones are read from known exports only. */
export type Fact =
  | (typeof CHOSEN_FACTS)[number]
  | "rowType"
  | "lineNumber"
  | "details"
  | "tags"
  | "wholeQuantity"
  | "fullAmount"
  | "customerStatus"
  | "customerCreatedAt"
  | "customerArchivedAt";

export type Field = Fact | Role;

/** Any one of them will do to name a line's product. */
export const PRODUCT_FACTS: readonly Fact[] = ["sku", "productName", "description"];

/** Those that `--map` takes. */
export const FIELDS: readonly Field[] = [...CHOSEN_FACTS, ...(Object.keys(ROLES) as Role[])];

/** Column names, parted by commas, the surest first. */
export type Vocabulary = Partial<Record<Field | Kind, string>>;

export function listed(names: string): string[] {
  return names.split(/\s*,\s*/).filter(Boolean);
}

export function entriesOf(vocabulary: Vocabulary): [Field | Kind, string[]][] {
  return Object.entries(vocabulary).map(([field, names]) => [field as Field | Kind, listed(names)]);
}
