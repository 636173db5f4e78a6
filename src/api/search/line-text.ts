import { and, or, type SQL } from "drizzle-orm";
import { orderLines } from "../../db/tables.js";
import { folded, foundBy, holds, searchFilter } from "./search.js";

/** Wordings repeat, so a text is matched once for each, and only the lines of those products are looked at. */
export function mayBeWorded(part: string): SQL {
  return foundBy("products_worded_like", orderLines.productId, part);
}

export const lineSearch = searchFilter("its description, or its product's name or SKU", (words) =>
  and(...words.map(inProductOrDescription)),
);

function inProductOrDescription(word: string): SQL | undefined {
  const inDescription = and(mayBeWorded(word), holds(folded(orderLines.description), word));
  return or(foundBy("products_like", orderLines.productId, word), inDescription);
}
