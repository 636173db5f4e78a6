import type { TransactionSql } from "postgres";
import type { Money } from "../money/settle-money.js";

/** In SQL: the value on the earliest row of a group that has one. */
function firstGiven(column: string): string {
  return `(array_agg(${column} order by file_line) filter (where ${column} is not null))[1]`;
}

export function firstOfEach(...columns: string[]): string {
  return columns.map((column) => `${firstGiven(column)} as ${column}`).join(", ");
}

export const CUSTOMER_COLUMNS = ["name", "email", "country", "customer_status", "created_at", "archived_at"];

/** In SQL: the currency of a staged order's amounts, if their sign belongs to just one. */
export const CURRENCY_OF_SIGN = "substring(sign from '^[A-Z]{3}$')";

/**
 * Makes `file_orders`, with one row for each order of the staged file, and `written_orders`, for those that get stored.
 * The signs on amounts give a currency if `trustsSigns`, or where they differ between orders.
 */
export async function gatherOrders(
  tx: TransactionSql,
  { order }: Money,
  trustsSigns: boolean,
): Promise<void> {
  const inferred = trustsSigns ? "true" : "(select min(sign) <> max(sign) from staged_orders)";
  await tx.unsafe(`
    create temporary table file_orders as
    select gathered.*, (${order.discount})::numeric as discount, (${order.shipping})::numeric as shipping,
           (${order.tax})::numeric as tax, coalesce(says_included, (${order.taxIncluded})::boolean) as tax_included
    from (select number, min(file_line) as file_line,
                 ${firstOfEach("placed_at", "shipped_at", "status", ...CUSTOMER_COLUMNS)},
                 coalesce(${firstGiven("currency")}, case when ${inferred} then min(${CURRENCY_OF_SIGN}) end) as currency,
                 ${firstGiven("sign")} as first_sign, bool_or(tax_included) as says_included,
                 coalesce(${firstGiven("handle")}, ${firstGiven("email")}, ${firstGiven("name")}) as handle,
                 count(handle) = 0 and count(email) > 0 as is_by_email,
                 coalesce(min(handle) <> max(handle), min(lower(email)) <> max(lower(email)), min(name) <> max(name)) as customers_differ,
                 least(min(currency), min(${CURRENCY_OF_SIGN})) <> greatest(max(currency), max(${CURRENCY_OF_SIGN}))
                   or min(sign) <> max(sign) as currencies_differ,
                 min(placed_at) <> max(placed_at) as dates_differ,
                 min(status) <> max(status) as statuses_differ
          from staged_orders group by number) gathered
    left join file_money using (number);
    analyze file_orders (number, handle, is_by_email);
    create temporary table written_orders (order_id bigint, number text collate "C", shipped_at timestamptz, is_new boolean)`);
}

/** Earlier releases stored a handle with the kinds of space that its file had. Such a customer is still the same one. */
export async function unifySpaces(tx: TransactionSql): Promise<void> {
  await tx.unsafe(String.raw`
    update file_orders o set handle = stored.handle
    from (select regexp_replace(handle collate "C", '[\s\u00A0\u2000-\u200A\u202F\u205F\u3000]+', ' ', 'g') as plain, min(handle collate "C") as handle
          from known_customers
          where exists (select from file_orders where handle like '% %') and handle collate "C" ~ '[^ -~]|  '
          group by plain) stored
    where o.handle = plain and not exists (select from known_customers where handle = o.handle collate "default")`);
}

/** An email address that stands in for a handle takes the spelling of a stored customer, or else of its first order. */
export async function unifyEmails(tx: TransactionSql): Promise<void> {
  await tx.unsafe(`
    with given as (select lower(handle collate "default") as folded, handle, file_line from file_orders where is_by_email),
    spelled as (
      select distinct on (folded) folded, handle
      from (select lower(handle) as folded, handle collate "C", false as is_new, customer_id as place from known_customers
            where exists (select from given) and handle like '%@%' and lower(handle) in (select folded from given)
            union all select folded, handle, true, file_line from given) spellings
      order by folded, is_new, place)
    update file_orders o set handle = spelled.handle from spelled
    where is_by_email and lower(o.handle collate "default") = folded and o.handle <> spelled.handle
      and not exists (select from known_customers where handle = o.handle collate "default")`);
}
