import { and, sql, type SQL, type SQLWrapper } from "drizzle-orm";
import { isStorableText } from "../../engine/index.js";
import { badInput, type CustomFilter } from "../../engine/type-graphql/index.js";
import { ours } from "../../db/schema.js";
import { customers, orders, products } from "../../db/tables.js";
import type { Context } from "../context.js";

/** Each word is a condition of its own, so their number bounds a statement's size. */
const MAX_WORDS = 32;

export function folded(text: SQLWrapper): SQL {
  return sql`${ours("search_fold")}(${text})`;
}

// Letter for letter what the trigram indexes hold. No word has a space, so none spans two columns.
export const numberText = folded(orders.number);
export const productText = folded(sql`${products.name} || ' ' || ${products.sku}`);
export const customerText = folded(
  sql`${customers.name} || ' ' || ${customers.handle} || ' ' || coalesce(${customers.email}, '')`,
);

/** Whether folded text holds `part`, once that is folded too. */
export function holds(text: SQLWrapper, part: string): SQL {
  return sql`${text} like ${pattern(part)}`;
}

/** Whether `key` is among those that a function of the migration finds for `part`, before the statement is planned. */
export function foundBy(
  lookup: "customers_like" | "products_like" | "products_worded_like",
  key: SQLWrapper,
  part: string,
): SQL {
  return sql`${key} = any(${ours(lookup)}(${pattern(part)}))`;
}

function pattern(part: string): SQL {
  return sql`${ours("search_pattern")}(${part})`;
}

export function holdsAll(text: SQLWrapper, words: readonly string[]): SQL | undefined {
  return and(...words.map((word) => holds(text, word)));
}

/** The `search` field of a filter. `where` is given one word or more. */
export function searchFilter(
  places: string,
  where: (words: readonly string[], context: Context) => SQL | undefined,
): CustomFilter<string, Context> {
  return {
    type: () => String,
    description: `Every word occurs in ${places}, in any order, whatever its case or accents. Part of a word will do.`,
    where(text, context) {
      const words = wordsOf(text);
      return words.length > 0 ? where(words, context) : undefined;
    },
  };
}

function wordsOf(text: string): string[] {
  if (!isStorableText(text)) {
    throw badInput("The filter's search holds a NUL or half a surrogate pair, which no stored text has.");
  }
  const words = [...new Set(text.match(/\S+/g))];
  if (words.length <= MAX_WORDS) return words;
  throw badInput(`The filter's search has ${words.length} different words. It takes ${MAX_WORDS} at most.`);
}
