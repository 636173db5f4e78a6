// What a column can be read as: a fact, or a role in an order's money.

const CHOSEN_FACTS = [
  ...(["order", "sku", "quantity", "date", "time", "timeZone", "description", "productName"] as const),
  ...(["category", "shippedAt", "paidAt", "customer", "customerName", "firstName", "lastName"] as const),
  ...(["email", "country", "currency", "status", "payment", "fulfillment", "cancelledAt"] as const),
  "taxIncluded" as const,
];

/** The last ones are not for `--map`. */
export type Fact =
  | (typeof CHOSEN_FACTS)[number]
  | ("rowType" | "parentLine" | "lineNumber" | "details" | "tags" | "wholeQuantity" | "fullAmount")
  | ("customerStatus" | "customerCreatedAt" | "customerArchivedAt");

/** Any one of them will do to name a line's product. */
export const PRODUCT_FACTS = ["sku", "productName", "description"] as const;
export const STATUS_FACTS = ["status", "payment", "fulfillment"] as const;

export type Topic = "price" | "total" | "discount" | "shipping" | "tax" | "fee";

interface Traits {
  readonly meaning: string;
  /** A total is compared with what the other columns give. */
  readonly topic: Topic;
  /** Several columns can have it at once. */
  readonly adds?: true;
  /** Once for each order, however many of its rows repeat it. */
  readonly ofOrder?: true;
  /** A line's amount can come from it alone. */
  readonly prices?: true;
  /** It holds for each unit, so it does not grow with the quantity or the number of lines. */
  readonly perUnit?: true;
  /** A share, and the number that stands for the whole. */
  readonly outOf?: 1 | 100;
}

const TRAITS = {
  unitPrice: { meaning: "the price of one", topic: "price", prices: true, perUnit: true },
  pricedPer: { meaning: "the number of units that the price is for", topic: "price", perUnit: true },
  netPrice: { meaning: "the price of one after discount", topic: "total", prices: true, perUnit: true },
  amount: { meaning: "each line's total", topic: "total", prices: true },
  amountWithTax: { meaning: "each line's total with its tax", topic: "total", prices: true },
  grossAmount: { meaning: "each line's total before discount", topic: "total", prices: true },
  lineGrandTotal: { meaning: "each line's share of the grand total", topic: "total" },
  orderSubtotal: { meaning: "the sum of each order's lines", topic: "total", ofOrder: true },
  orderTotal: { meaning: "each order's total", topic: "total", ofOrder: true },
  lineDiscount: { meaning: "an amount off each line", topic: "discount" },
  unitDiscount: { meaning: "an amount off each unit", topic: "discount", perUnit: true },
  discountRate: { meaning: "a fraction off each line", topic: "discount", outOf: 1 },
  discountPercent: { meaning: "a percentage off each line", topic: "discount", outOf: 100 },
  orderDiscount: { meaning: "an amount off each order", topic: "discount", ofOrder: true, adds: true },
  lineShipping: { meaning: "each line's shipping", topic: "shipping", adds: true },
  orderShipping: { meaning: "each order's shipping", topic: "shipping", ofOrder: true, adds: true },
  shippingDiscount: { meaning: "an amount off each line's shipping", topic: "shipping" },
  lineTax: { meaning: "each line's tax", topic: "tax", adds: true },
  orderTax: { meaning: "each order's tax", topic: "tax", ofOrder: true, adds: true },
  taxRate: { meaning: "each line's tax as a fraction", topic: "tax", outOf: 1 },
  taxPercent: { meaning: "each line's tax as a percentage", topic: "tax", outOf: 100 },
  lineFee: { meaning: "a charge to the buyer on each line", topic: "fee", adds: true },
  orderFee: { meaning: "a charge to the buyer on each order", topic: "fee", ofOrder: true, adds: true },
  sellerFee: { meaning: "a fee that the seller pays", topic: "fee", adds: true },
  refunded: { meaning: "a refund that the lines may be net of", topic: "fee", ofOrder: true },
} satisfies Record<string, Traits>;

export type Role = keyof typeof TRAITS;
export type Field = Fact | Role;

export const ROLES: Record<Role, Traits> = TRAITS;
/** Those that `--map` takes. */
export const FIELDS: readonly Field[] = [...CHOSEN_FACTS, ...(Object.keys(ROLES) as Role[])];

/** The roles that a column's name allows. Null leaves it unread. */
export interface Meanings {
  /** If two of these give different money and nothing in the file decides, import asks. */
  readonly usual: readonly (Role | null)[];
  /** Taken only where the file's own totals bear them out. */
  readonly rare: readonly (Role | null)[];
}

const AMOUNTS_OFF = ["lineDiscount", "orderDiscount"] as const;
const SHARES_OFF = ["discountRate", "discountPercent"] as const;
const WITH_MORE = ["lineGrandTotal", "amountWithTax"] as const;
const TAX_SHARES = ["taxRate", "taxPercent"] as const;

const KINDS = {
  price: { usual: ["unitPrice"], rare: ["amount"] },
  paidPrice: { usual: ["netPrice"], rare: ["amount", ...WITH_MORE, "orderTotal"] },
  lineTotal: { usual: ["amount"], rare: ["grossAmount", ...WITH_MORE, "orderTotal"] },
  grossTotal: { usual: ["grossAmount"], rare: ["amount", ...WITH_MORE, "orderTotal"] },
  subtotal: { usual: ["amount", "grossAmount", "orderSubtotal"], rare: [] },
  bareAmount: { usual: ["orderTotal", "amount", "grossAmount"], rare: [...WITH_MORE, "orderSubtotal"] },
  revenue: { usual: ["orderTotal", "amount"], rare: ["grossAmount", ...WITH_MORE, "orderSubtotal"] },
  total: { usual: ["orderTotal", "amount"], rare: ["grossAmount", ...WITH_MORE, "orderSubtotal"] },
  grandTotal: { usual: ["orderTotal"], rare: ["lineGrandTotal"] },
  orderValue: { usual: ["orderTotal"], rare: ["lineGrandTotal", "orderSubtotal"] },
  discount: { usual: [...SHARES_OFF, ...AMOUNTS_OFF], rare: ["unitDiscount", null] },
  lineOff: { usual: [...SHARES_OFF, "lineDiscount"], rare: ["unitDiscount", null] },
  amountOff: { usual: AMOUNTS_OFF, rare: ["unitDiscount", null] },
  shareOff: { usual: SHARES_OFF, rare: [null] },
  orderOff: { usual: ["orderDiscount"], rare: ["lineDiscount", null] },
  countedOff: { usual: [null], rare: ["lineDiscount"] },
  shipping: { usual: ["orderShipping", "lineShipping"], rare: [null] },
  shippingOfOrder: { usual: ["orderShipping"], rare: ["lineShipping", null] },
  tax: { usual: ["lineTax", "orderTax", ...TAX_SHARES], rare: [null] },
  taxAmount: { usual: ["lineTax", "orderTax"], rare: [null] },
  taxOfOrder: { usual: ["orderTax"], rare: ["lineTax", null] },
  taxShare: { usual: [null], rare: TAX_SHARES },
  maybeOff: { usual: [null], rare: [...SHARES_OFF, ...AMOUNTS_OFF, "unitDiscount"] },
  maybeTax: { usual: [null], rare: ["orderTax", "lineTax"] },
  maybeFee: { usual: [null], rare: ["orderFee", "lineFee", "sellerFee"] },
} satisfies Record<string, Meanings>;

/** A sort of name that leaves a column's role open, such as Total or Discount. */
export type Kind = keyof typeof KINDS;

/** Column names, parted by commas, the surest first. */
export type Vocabulary = Partial<Record<Field | Kind, string>>;

export function listed(names: string): string[] {
  return names.split(/\s*,\s*/).filter(Boolean);
}

export function entriesOf(vocabulary: Vocabulary): [Field | Kind, string[]][] {
  return Object.entries(vocabulary).map(([field, names]) => [field as Field | Kind, listed(names)]);
}

export function isRole(name: string): name is Role {
  return Object.hasOwn(ROLES, name);
}

export function isMoney(name: string): name is Role | Kind {
  return isRole(name) || Object.hasOwn(KINDS, name);
}

export function meaningsOf(name: Role | Kind): Meanings {
  return isRole(name) ? { usual: [name], rare: [] } : KINDS[name];
}

export function has(role: Role | null | undefined, trait: keyof Traits): boolean {
  return Boolean(role && ROLES[role][trait]);
}

export function canPrice({ usual }: Meanings): boolean {
  return usual.some((role) => has(role, "prices"));
}

export function topicOf({ usual, rare }: Meanings): Topic {
  return ROLES[usual[0] ?? rare[0] ?? "amount"].topic;
}
