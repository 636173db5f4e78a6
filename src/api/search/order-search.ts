import { and, or, sql, type SQL } from "drizzle-orm";
import { customers, orders } from "../../db/tables.js";
import type { Viewer } from "../context.js";
import { customerText, foundBy, holds, numberText, searchFilter } from "./search.js";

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
