interface Traits {
  /** To follow "looks like". */
  readonly meaning: string;
  /** No two columns take roles of one group, unless both are fixed to one role that `adds`. */
  readonly group: string;
  readonly adds?: true;
  /** Once for each order, however many of its rows repeat it. */
  readonly ofOrder?: true;
  /** A line's amount can come from it alone. */
  readonly prices?: true;
  /** It holds for each unit, so it does not grow with the quantity or the number of lines. */
  readonly perUnit?: true;
  /** It is compared with what the other columns give. */
  readonly checked?: true;
  /** A share, and the number that stands for the whole. */
  readonly outOf?: 1 | 100;
}

const TRAITS = {
  unitPrice: { meaning: "the price of one", group: "price", prices: true, perUnit: true },
  pricedPer: { meaning: "the number of units that the price is for", group: "price basis", perUnit: true },
  netPrice: {
    meaning: "the price of one after discount",
    group: "net price",
    prices: true,
    perUnit: true,
    checked: true,
  },
  amount: { meaning: "each line's total", group: "amount", prices: true, checked: true },
  amountWithTax: { meaning: "each line's total with its tax", group: "amount", prices: true, checked: true },
  grossAmount: { meaning: "each line's total before discount", group: "gross", prices: true, checked: true },
  lineGrandTotal: { meaning: "each line's share of the grand total", group: "share", checked: true },
  lineDiscount: { meaning: "an amount off each line", group: "discount" },
  unitDiscount: { meaning: "an amount off each unit", group: "discount", perUnit: true },
  discountRate: { meaning: "a fraction off each line", group: "discount", outOf: 1 },
  discountPercent: { meaning: "a percentage off each line", group: "discount", outOf: 100 },
  lineShipping: { meaning: "each line's shipping", group: "shipping", adds: true },
  shippingDiscount: { meaning: "an amount off each line's shipping", group: "shipping discount" },
  lineTax: { meaning: "each line's tax", group: "tax", adds: true },
  taxRate: { meaning: "each line's tax as a fraction", group: "tax", outOf: 1 },
  taxPercent: { meaning: "each line's tax as a percentage", group: "tax", outOf: 100 },
  orderDiscount: { meaning: "an amount off each order", group: "order discount", ofOrder: true, adds: true },
  orderShipping: { meaning: "each order's shipping", group: "shipping", ofOrder: true, adds: true },
  orderTax: { meaning: "each order's tax", group: "tax", ofOrder: true, adds: true },
  orderSubtotal: { meaning: "the sum of each order's lines", group: "sum", ofOrder: true, checked: true },
  orderTotal: { meaning: "each order's total", group: "total", ofOrder: true, checked: true },
} satisfies Record<string, Traits>;

/** What a column of money means. */
export type Role = keyof typeof TRAITS;

export const ROLES: Record<Role, Traits> = TRAITS;

/** The roles that a column's name allows. Null leaves it unread, which is possible for any column but the price. */
export interface Candidates {
  /** If two of these give different money and nothing in the file decides, import asks. */
  readonly likely: readonly (Role | null)[];
  /** Taken only where the file's own totals bear them out. */
  readonly possible: readonly (Role | null)[];
}

const AMOUNTS_OFF = ["lineDiscount", "orderDiscount"] as const;
const SHARES_OFF = ["discountRate", "discountPercent"] as const;
const LINE_TOTALS = ["lineGrandTotal", "amountWithTax"] as const;
const TAX_SHARES = ["taxRate", "taxPercent"] as const;

const OPEN = {
  price: { likely: ["unitPrice"], possible: ["amount"] },
  paidPrice: { likely: ["netPrice"], possible: ["amount", ...LINE_TOTALS, "orderTotal"] },
  lineTotal: { likely: ["amount"], possible: ["grossAmount", ...LINE_TOTALS, "orderTotal"] },
  grossTotal: { likely: ["grossAmount"], possible: ["amount", ...LINE_TOTALS, "orderTotal"] },
  subtotal: { likely: ["amount", "grossAmount", "orderSubtotal"], possible: [] },
  total: { likely: ["orderTotal", "amount"], possible: ["grossAmount", ...LINE_TOTALS, "orderSubtotal"] },
  grandTotal: { likely: ["orderTotal"], possible: ["lineGrandTotal", "amount"] },
  discount: { likely: [...SHARES_OFF, ...AMOUNTS_OFF], possible: ["unitDiscount"] },
  lineOff: { likely: [...SHARES_OFF, "lineDiscount"], possible: ["unitDiscount"] },
  amountOff: { likely: AMOUNTS_OFF, possible: ["unitDiscount"] },
  shareOff: { likely: SHARES_OFF, possible: [] },
  orderOff: { likely: ["orderDiscount"], possible: ["lineDiscount"] },
  countedOff: { likely: [null], possible: ["lineDiscount"] },
  perhapsOff: { likely: [...SHARES_OFF, ...AMOUNTS_OFF, null], possible: ["unitDiscount"] },
  perhapsTotal: { likely: ["orderTotal", "lineGrandTotal"], possible: [] },
  perhapsPayout: { likely: [null], possible: ["amount", "grossAmount", ...LINE_TOTALS, "orderTotal"] },
  perhapsTax: { likely: [null], possible: ["orderTax", "lineTax"] },
  perhapsCharge: { likely: [null], possible: ["orderShipping", "lineShipping"] },
  shipping: { likely: ["orderShipping", "lineShipping"], possible: [] },
  shippingOfOrder: { likely: ["orderShipping"], possible: ["lineShipping"] },
  tax: { likely: ["lineTax", "orderTax", ...TAX_SHARES], possible: [] },
  taxAmount: { likely: ["lineTax", "orderTax"], possible: [] },
  taxOfOrder: { likely: ["orderTax"], possible: ["lineTax"] },
  taxShare: { likely: [null], possible: TAX_SHARES },
} satisfies Record<string, Candidates>;

/** A sort of name that leaves a column's role open, such as Total or Discount. */
export type Kind = keyof typeof OPEN;

export function isRole(name: string): name is Role {
  return Object.hasOwn(ROLES, name);
}

export function isMoney(name: string): name is Role | Kind {
  return isRole(name) || Object.hasOwn(OPEN, name);
}

export function candidatesOf(name: Role | Kind): Candidates {
  return isRole(name) ? { likely: [name], possible: [] } : OPEN[name];
}

export function has(role: Role | null | undefined, trait: keyof Traits): boolean {
  return Boolean(role && ROLES[role][trait]);
}

/** A profile or `--map` has said what it is. */
export function isFixed({ likely, possible }: Candidates): boolean {
  return likely.length + possible.length === 1;
}

export function canPrice({ likely }: Candidates): boolean {
  return likely.some((role) => has(role, "prices"));
}

/** Columns of one topic may repeat each other, so a profile that names one has the last word on it. */
export function topicOf({ likely, possible }: Candidates): string {
  const role = likely[0] ?? possible[0];
  return (role && /discount|shipping|tax|price/.exec(ROLES[role].group)?.[0]) ?? "total";
}
