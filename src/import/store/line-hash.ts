import type { Fact } from "../columns/fields.js";

/** Which of a line's values a file has columns for. The others stay as they are stored. */
export interface LineFields {
  readonly description: boolean;
  readonly shippedAt: boolean;
  /** An export has line numbers, and details. */
  readonly isNumbered: boolean;
}

export function lineFieldsOf(has: (fact: Fact) => boolean): LineFields {
  return {
    description: has("description") || has("productName"),
    shippedAt: has("shippedAt"),
    isNumbered: has("lineNumber"),
  };
}

/** In SQL: 64 bits that are the same for a given line and a stored one if the file would change nothing in it. */
export function lineHash(fields: LineFields): string {
  const values = [
    ...["sku", "trim_scale(quantity)", "trim_scale(unit_price)"],
    "trim_scale(nullif(own_amount, quantity * unit_price))",
    ...(fields.description ? ["description"] : []),
    ...(fields.shippedAt ? ["shipped_at"] : []),
    ...(fields.isNumbered ? ["line_number", "details::jsonb"] : []),
  ];
  return `hashtextextended(row(${values.join(", ")})::text collate "C", 0)`;
}

/** The stored lines of the orders that the query `orders` lists, with all that their hashes need. */
export function storedLines({ isNumbered }: LineFields, orders: string): string {
  const details = `
    left join (select order_id, line_number, json_agg(json_build_object('name', name, 'value', value) order by position) as details
               from known_details where order_id in (${orders}) group by order_id, line_number) listed using (order_id, line_number)`;
  return `known_lines join known_products using (product_id) ${isNumbered ? details : ""} where order_id in (${orders})`;
}
