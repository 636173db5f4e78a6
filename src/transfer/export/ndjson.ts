import type { Format } from "./format.js";

export const ndjson: Format = {
  header: "",

  order(order) {
    const json = JSON.stringify(order);
    return (middle) => `${middle},"order":${json}}\n`;
  },

  product: (product) => JSON.stringify(product),

  line: (line, product) => `${JSON.stringify(line).slice(0, -1)},"product":${product}`,
};
