/** The header of an exported CSV file. It is a released format: import must go on reading it as it stands. */
export const EXPORT_COLUMNS = {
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
} as const;

// Spreadsheets skip white space before a formula, and some take the full-width signs too.
const NEEDS_GUARD = /^(?:[=+\-@'\s＝＋－＠]|$)/;

/**
 * Puts an apostrophe before text that a spreadsheet would run. Text that starts with an apostrophe gets one
 * too, so that the step can be undone, and so does empty text, which sets it apart from null.
 */
export function guard(text: string): string {
  return NEEDS_GUARD.test(text) ? `'${text}` : text;
}

export function unguard(cell: string): string {
  return cell.startsWith("'") ? cell.slice(1) : cell;
}
