import type { Format } from "./format.js";

export const ndjson: Format = {
  header: "",

  product: (product) => JSON.stringify(product),

  order(order) {
    const json = JSON.stringify(order);
    // Numbers and times need no escaping, and this is faster than JSON.stringify on the whole line.
    return (
      { lineNumber, description, quantity, unitPrice, amount, shippedAt, details, ownAmount },
      product,
    ) =>
      `{"lineNumber":${lineNumber},"description":${JSON.stringify(description)},"quantity":${quantity},` +
      `"unitPrice":"${unitPrice}","amount":"${amount}","shippedAt":${shippedAt && `"${shippedAt}"`},` +
      `"details":${details.length === 0 ? "[]" : JSON.stringify(details)},"product":${product},"order":${json},` +
      `"ownAmount":${ownAmount && `"${ownAmount}"`}}\n`;
  },
};
