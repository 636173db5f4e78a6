import { EXPORT_COLUMNS } from "../../csv-format.js";
import { isCurrencyCode } from "../values/currency.js";

export type Field = keyof typeof EXPORT_COLUMNS | "fulfillment" | "cancelledAt";

/** Column names for each field, the surest first. */
export type Vocabulary = Partial<Record<Field, readonly string[]>>;

/** `Order` as `Order Number`, `Order No`, `Order ID` and so on. */
function numbered(...nouns: string[]): string[] {
  return nouns.flatMap((noun) =>
    ["number", "no", "num", "nr", "id", "code", "ref"].map((end) => `${noun} ${end}`),
  );
}

function list(names: string): string[] {
  return names.split(/,\s*/);
}

export const USUAL: Vocabulary = {
  order: [...numbered("order", "invoice", "sales order", "transaction", "receipt"), "order", "invoice"],
  sku: [...list("sku, product sku, item sku, stock code"), ...numbered("product", "item", "article", "part")],
  quantity: list(
    "quantity, qty, quantity ordered, qty ordered, order quantity, order qty, item quantity, units, units sold",
  ),
  unitPrice: list(
    "unit price, price each, price per unit, item price, price, sale price, selling price, rate",
  ),
  amount: list(
    "line total, line amount, row total, extended price, sales, sales amount, amount, total price, revenue, total",
  ),
  date: list(
    "placed at, order date, invoice date, date, date ordered, ordered at, purchase date, transaction date, sale date, created at, date time, timestamp",
  ),
  description: list("description, item description, product description, line description, desc"),
  productName: list("product name, item name, product title, product, item"),
  category: list("category, product category, item category, product line"),
  shippedAt: list("shipped at, ship date, shipped date, shipping date, date shipped, shipped on"),
  customer: ["customer handle", ...numbered("customer", "client", "cust")],
  customerName: list("customer name, client name, customer, client, billing name, company"),
  email: list("customer email, email, email address, billing email"),
  country: list("customer country, country, billing country, country region, shipping country, ship country"),
  currency: list("currency, currency code, order currency"),
  status: list("order status, status, financial status"),
  fulfillment: list("fulfillment status, fulfilment status"),
  cancelledAt: list("cancelled at, canceled at"),
};

/** In Shopify's export, `Name` is the order and `Total` is the order's total, not the line's. */
export const SHOPIFY: Vocabulary = {
  ...USUAL,
  order: ["name", ...numbered("order")],
  sku: ["lineitem sku"],
  quantity: ["lineitem quantity"],
  unitPrice: ["lineitem price"],
  amount: [],
  productName: ["lineitem name"],
};

export const EXPORTED: Vocabulary = Object.fromEntries(
  Object.entries(EXPORT_COLUMNS).map(([field, name]) => [field, [name]]),
);

/** A name without its case, accents, spacing and punctuation, or a currency as in `Price (EUR)`. */
export function nameKey(name: string): string {
  return name
    .replace(/[([]\s*[A-Z]{3}\s*[)\]]\s*$/, (unit) => (isCurrencyCode(unit.replace(/\W/g, "")) ? "" : unit))
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** The field that `--map` means: by its own name, or by any of its usual column names. */
export function fieldNamed(name: string): Field | undefined {
  const fields = Object.keys(USUAL) as Field[];
  const matches = (other: string): boolean => nameKey(other) === nameKey(name);
  return fields.find(matches) ?? fields.find((field) => USUAL[field]?.some(matches));
}
