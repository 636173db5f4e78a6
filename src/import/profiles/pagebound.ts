import type { Vocabulary } from "../columns/fields.js";
import type { Profile } from "./profile.js";

const IN_EVERY_EXPORT: Vocabulary = {
  order: "order_number",
  status: "order_status",
  date: "placed_at",
  currency: "currency",
  lineNumber: "line_number",
  description: "description",
  quantity: "quantity",
  unitPrice: "unit_price",
  amount: "amount",
  shippedAt: "shipped_at",
  details: "details",
  sku: "sku",
  productName: "product_name",
  category: "category",
  tags: "tags",
  customer: "customer_handle",
  customerName: "customer_name",
  email: "customer_email",
  country: "customer_country",
  customerStatus: "customer_status",
  customerCreatedAt: "customer_created_at",
  customerArchivedAt: "customer_archived_at",
};

const SIGNATURE = Object.values(IN_EVERY_EXPORT).join();

const COLUMNS: Vocabulary = {
  ...IN_EVERY_EXPORT,
  orderDiscount: "order_discount",
  orderShipping: "order_shipping",
  orderTax: "order_tax",
  taxIncluded: "order_tax_included",
};

const WITH_OWN_AMOUNT: Vocabulary = { ...COLUMNS, amount: "own_amount", fullAmount: "amount" };

/** What `pagebound export` writes, and what its earlier releases wrote. The first that fits a header is taken. */
export const PAGEBOUND: readonly Profile[] = [
  // Releases 0.2.0 and 0.3.0 rounded `quantity`.
  {
    name: "Pagebound",
    signatures: [`${SIGNATURE}, exact_quantity, own_amount`],
    columns: { ...WITH_OWN_AMOUNT, quantity: "exact_quantity, quantity", wholeQuantity: "quantity" },
    isExact: true,
  },
  {
    name: "Pagebound",
    signatures: [`${SIGNATURE}, own_amount`],
    columns: WITH_OWN_AMOUNT,
    isExact: true,
    guardsBreaks: true,
  },
  // Release 0.1.0 had no own amounts.
  { name: "Pagebound", signatures: [SIGNATURE], columns: COLUMNS, isExact: true },
];
