import type { TransactionSql } from "postgres";
import { nameKey } from "../columns/names.js";
import { HOLDS_TAX } from "../columns/usual-names.js";
import type { ImportOptions } from "../options.js";
import type { Profile } from "../profiles/profile.js";
import { BadInput, shown } from "../refusal.js";
import type { Remarks } from "../remarks.js";
import { lineTerms, ordersQuery, type Terms } from "./arithmetic.js";
import { chooseReading } from "./choose.js";
import { has, topicOf } from "./roles.js";
import type { Reading, Slot } from "./slots.js";
import { surveySlots, type ColumnStats } from "./survey.js";
import { verifyMoney } from "./verify.js";

/** What the staged columns of money mean, as SQL. */
export interface Money {
  readonly reading: Reading;
  /** The staged lines, with their `unit_price`, `own_amount` and `amount`. */
  readonly lines: string;
  /** Over a row of `file_money` and an order's `currency`. Null for what the file has no column for. */
  readonly order: Readonly<Record<"discount" | "shipping" | "tax" | "taxIncluded", string>>;
}

/** Decides what each column means, and makes `file_money`, which has a row for each order that needs one. */
export async function settleMoney(
  tx: TransactionSql,
  slots: readonly Slot[],
  profile: Profile | undefined,
  options: ImportOptions,
  remarks: Remarks,
): Promise<Money> {
  const given = {
    taxIncluded: options.tax && options.tax === "included",
    isExact: profile?.isExact ?? false,
  };
  const [price] = slots;
  // Most large files have a price and nothing else, and need no further pass.
  const isPlain = slots.length === 1 && price?.likely[0] === "unitPrice";
  const allStats = isPlain ? new Map<Slot, ColumnStats>() : await surveySlots(tx, slots);
  const reading = isPlain
    ? new Map([[price, "unitPrice" as const]])
    : await chooseReading(tx, allStats, given);
  const terms = { ...given, reading };
  if (!profile?.lineNeeds) refuseVaried(reading, allStats);

  await tx.unsafe(`
    create temporary table file_money as ${ordersQuery(terms, "staged_lines")} ${isPlain ? "with no data" : ""};
    analyze file_money (number)`);
  await verifyMoney(tx, terms, allStats, remarks);

  // A column of zeros is left out of the reading, yet it says that there is none of its kind.
  const idle = slots.filter((slot) => !reading.has(slot));
  const read = [...reading].flatMap(([slot, role]) => (role ? [slot] : []));
  const hasTopic = (topic: string): boolean => [...read, ...idle].some((slot) => topicOf(slot) === topic);
  const hasDiscount =
    [...reading].some(([slot, role]) => role === "orderDiscount" || (slot.isListed && has(role, "outOf"))) ||
    idle.some(({ likely }) => likely.includes("orderDiscount"));
  return {
    reading,
    lines: pricedLines(terms, profile?.columns.fullAmount !== undefined),
    order: {
      discount: hasDiscount ? "file_money.discount" : "null",
      shipping: hasTopic("shipping") ? "file_money.shipping" : "null",
      tax: hasTopic("tax") ? "file_money.tax" : "null",
      taxIncluded: hasTopic("tax") ? await taxIncluded(tx, terms, profile, remarks) : "null",
    },
  };
}

function pricedLines(terms: Terms, keepsOwnAmounts: boolean): string {
  const { unitPrice, amount, ownAmount } = lineTerms(terms);
  const stated = [...terms.reading].find(([, role]) => role === "amount")?.[0].sql;
  const own = keepsOwnAmounts ? stated : ownAmount && `nullif(${ownAmount}, quantity * ${unitPrice})`;
  return `(
    select file_line, number, sku, line_number, description, shipped_at, details, quantity,
           ${unitPrice} as unit_price, ${own ?? "null::numeric"} as own_amount, ${amount} as amount
    from staged_lines where quantity is not null)`;
}

function refuseVaried(reading: Reading, allStats: ReadonlyMap<Slot, ColumnStats>): void {
  for (const [slot, role] of reading) {
    const order = allStats.get(slot)?.firstVaried;
    if (order === null || order === undefined || !has(role, "ofOrder") || has(role, "checked")) continue;
    const field = role?.replace("order", "line");
    throw new BadInput(
      `Column ${shown(slot.name)} has two values in order ${shown(order)}. If it is each line's, pass --map ${field}=COLUMN.`,
    );
  }
}

/** An order's own total decides. Failing that the other orders' do, and then what is known of the file. */
async function taxIncluded(
  tx: TransactionSql,
  terms: Terms,
  profile: Profile | undefined,
  remarks: Remarks,
): Promise<string> {
  const [{ mostly, open }] = await tx<[{ mostly: boolean | null; open: boolean | null }]>`
    select avg(tax_included::int) > 0.5 as mostly, bool_or(tax <> 0 and tax_included is null) as open from file_money`;
  const isNamedSo = [...terms.reading].some(
    ([{ name }, role]) => has(role, "prices") && HOLDS_TAX.test(nameKey(name)),
  );
  const addedIn = profile?.taxAddedIn?.map((code) => `'${code}'`).join();
  const otherwise = mostly ?? (addedIn ? `coalesce(currency not in (${addedIn}), false)` : isNamedSo);
  if (open && mostly === null && !terms.isExact) {
    const assumed = addedIn
      ? `is in the prices, except in ${profile?.taxAddedIn?.join(" and ")}`
      : isNamedSo
        ? "is in the prices"
        : "comes on top of the prices";
    remarks.notes.add(
      `No total shows it, so it was assumed that tax ${assumed}. To say, pass --tax included or --tax added.`,
    );
  }
  return `file_money.tax <> 0 and coalesce(file_money.tax_included, ${otherwise})`;
}
