import { and, or, sql, type SQL, type SQLWrapper } from "drizzle-orm";
import type { AnyPgColumn } from "drizzle-orm/pg-core";
import { ours } from "../db/schema.js";
import { customers, orderLines, orders, products } from "../db/tables.js";
import { columnFilter, type CustomFilter } from "../engine/type-graphql/index.js";
import { badInput, isStorableText } from "./arguments.js";
import type { Context, Viewer } from "./context.js";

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
function foundBy(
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

export function wordsOf(text: string): string[] {
  if (!isStorableText(text)) {
    throw badInput("search holds a NUL or half a surrogate pair, which no stored text has.");
  }
  const words = [...new Set(text.match(/\S+/g))];
  if (words.length <= MAX_WORDS) return words;
  throw badInput(`search has ${words.length} different words. It takes ${MAX_WORDS} at most.`);
}

export const orderSearch = searchFilter(
  "its number, or its customer's name, handle or email",
  (words, { viewer }) =>
    and(...words.map((word) => or(holds(numberText, withoutNumberSign(word)), inCustomer(word, viewer)))),
);

/** People write #4711 for the order 4711. A number that does have the sign still holds the rest. */
function withoutNumberSign(word: string): string {
  return word.replace(/^[#＃№](?=.)/, "");
}

/** A customer's request looks at no other customer, so not even its duration tells of them. */
function inCustomer(word: string, viewer: Viewer): SQL {
  if (viewer.role === "staff") return foundBy("customers_like", orders.customerId, word);
  return sql`exists (
    select 1 from ${customers} where ${customers.customerId} = ${viewer.customerId} and ${holds(customerText, word)})`;
}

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

type TextColumn = AnyPgColumn<{ columnType: "PgText"; data: string }>;

/**
 * A column's usual filter, with a way to its rows by search. Search folds all that `contains` does and
 * more, so `mayHold` keeps every row that matches.
 */
export function textFilter(
  column: TextColumn,
  mayHold: (part: string) => SQL,
): ReturnType<typeof columnFilter<TextColumn>> {
  const exact = columnFilter(column);
  return {
    type: exact.type,
    where(filter, context) {
      const checked = exact.where(filter, context);
      const parts = [filter.contains, filter.startsWith].flatMap((part) => part || []);
      return parts.length > 0 ? and(...parts.map(mayHold), checked) : checked;
    },
  };
}
