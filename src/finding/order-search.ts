import { and, or, sql, type SQL } from "drizzle-orm";
import { customers, orders } from "../db/tables.js";
import { customerText, holds, holdsAll, numberText, searchFilter } from "./search.js";

/** A shorter word has no trigram to look up. */
const INDEXED_LENGTH = 3;

export const orderSearch = searchFilter(
  "its number, or its customer's name, handle or email",
  (words, { viewer }) => {
    const indexed = words.filter((word) => word.length >= INDEXED_LENGTH);
    // A customer's own orders are sooner checked than everyone's are looked up.
    const narrows = indexed.length > 0 && viewer.role === "staff";
    return and(narrows ? amongCandidates(indexed) : undefined, ...words.map(inNumberOrCustomer));
  },
);

function inNumberOrCustomer(word: string): SQL {
  return sql`(${holds(numberText, word)} or ${byCustomer([word])})`;
}

function byCustomer(words: readonly string[]): SQL {
  return sql`exists (
    select from ${customers}
    where ${customers.customerId} = ${orders.customerId} and ${holdsAll(customerText, words)})`;
}

/** No index serves an OR across two tables. But if no word is in the number, the customer has them all. */
function amongCandidates(words: readonly string[]): SQL {
  const anyInNumber = or(...words.map((word) => holds(numberText, word)));
  return sql`${orders.orderId} in (
    select order_id from ${orders} where ${anyInNumber}
    union all select order_id from ${orders} where ${byCustomer(words)})`;
}
