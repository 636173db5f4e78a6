import type { Format } from "./format.js";

export const ndjson: Format = {
  header: "",

  order(order) {
    const json = JSON.stringify(order);
    return (middle) => `${middle},"order":${json}}\n`;
  },

  product: (product) => JSON.stringify(product),

  // Numbers and times need no escaping, and this is faster than JSON.stringify on the whole line.
  line: ({ lineNumber, description, quantity, unitPrice, amount, shippedAt, details }, product) =>
    `{"lineNumber":${lineNumber},"description":${JSON.stringify(description)},"quantity":${quantity},` +
    `"unitPrice":"${unitPrice}","amount":"${amount}","shippedAt":${shippedAt && `"${shippedAt}"`},` +
    `"details":${details.length === 0 ? "[]" : JSON.stringify(details)},"product":${product}`,
};
