import type { TransactionSql } from "postgres";
import { GRAND_TOTAL } from "../money/arithmetic.js";
import type { CurrencyTotals } from "../report.js";

/** Of the written orders. It sums the file's lines, which a dry run never stores. */
export async function totalsOf(
  tx: TransactionSql,
  pricedLines: string,
): Promise<{ lines: number; totals: CurrencyTotals[] }> {
  const summed = (name: string, term = name): string => `trim_scale(sum(${term}))::text as "${name}"`;
  const rows = await tx.unsafe<(CurrencyTotals & { lines: number })[]>(`
    select currency, sum(lines)::float8 as lines,
           ${["total", "discount", "shipping", "tax"].map((name) => summed(name)).join(", ")}, ${summed("grandTotal", GRAND_TOTAL)}
    from (select order_id, count(*) as lines, sum(amount) as total
          from ${pricedLines} given join written_orders using (number) group by order_id) written
    join (select order_id, currency, discount, shipping, tax, tax_included from known_orders) stored using (order_id)
    group by currency order by currency`);
  return {
    lines: rows.reduce((sum, { lines }) => sum + lines, 0),
    totals: rows.map(({ currency, total, discount, shipping, tax, grandTotal }) => ({
      currency,
      total,
      discount,
      shipping,
      tax,
      grandTotal,
    })),
  };
}
