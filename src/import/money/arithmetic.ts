// The SQL that turns staged columns into money, under one reading. Each role is a column, which is null where the file
// has none, and PostgreSQL's planner drops whatever depends on those.
import { DECIMAL_PLACES } from "../../db/limits.js";
import { isRole, ROLES, topicOf, type Role, type Topic } from "../columns/fields.js";
import type { Profile } from "../profiles.js";
import { rolesOf, slotAs, type Reading } from "./readings.js";

export interface Terms {
  readonly reading: Reading;
  /** What `--tax` says, or else the columns' names. */
  readonly taxIncluded: boolean | undefined;
  readonly profile: Profile | undefined;
}

/** A cent, and a little for the file's own floats. */
export const CENT = 0.011;
/** Over a row of `ordersQuery`. */
export const GRAND_TOTAL = "total - discount + shipping + case when tax_included then 0 else tax end";

const rounded = (term: string): string => `trim_scale(round(${term}, ${DECIMAL_PLACES}))`;
const ofLines = (term: string): string => `sum(${term}) filter (where quantity is not null)`;
const sum = (...terms: string[]): string => `(${terms.map((term) => `coalesce(${term}, 0)`).join(" + ")})`;
/** An order's own amount stands on its first row or on all of them. The others are blank or 0. */
const once = (role: string): string => `case when max(${role}) > 0 then max(${role}) else min(${role}) end`;
/** Files write a discount with either sign. It always takes an amount towards zero, a refund's too. */
const towardsZero = (off: string, amount: string): string =>
  `abs(${off}) * case when ${amount} < 0 then -1 else 1 end`;

/** The rows of `source`, each with its `line_total` and the steps that lead to that. */
function rowsOf({ reading, taxIncluded }: Terms, source: string): string {
  const roles = Object.keys(ROLES).map((role) => {
    const columns = [...reading].flatMap(([{ sql }, its]) => (its === role ? [sql] : []));
    return `${columns.length > 1 ? sum(...columns) : (columns[0] ?? "null::numeric")} as ${role}`;
  });
  return `
    (select *, ${roles.join(", ")} from ${source}) given,
    lateral (select case when pricedPer <> 0 then ${rounded("unitPrice / pricedPer")} else unitPrice end as price,
                    coalesce(discountRate, discountPercent / 100) as share_off, coalesce(taxRate, taxPercent / 100) as tax_share) prices,
    lateral (select coalesce(grossAmount, quantity * price) as gross, ${rounded("quantity * netPrice")} as paid) goods,
    lateral (select coalesce(gross * share_off, lineDiscount, unitDiscount * quantity) as taken_off) discounts,
    lateral (select case when taken_off <> 0 then ${rounded(`gross - ${towardsZero("taken_off", "gross")}`)} else gross end as net) nets,
    lateral (select coalesce(amount, paid, net) as untaxed, coalesce(amount, amountWithTax, paid, net) as line_total) totals,
    lateral (select coalesce(lineTax, 0) + coalesce(trim_scale(round(coalesce(untaxed, line_total) * tax_share
                      / ${taxIncluded && !slotAs(reading, "amountWithTax") ? "(1 + abs(tax_share))" : 1}, 2)), 0) as line_tax) taxes`;
}

/** The staged lines, with their `unit_price`, `own_amount` and `amount`. */
export function pricedLines(terms: Terms): string {
  const price = `coalesce(price, netPrice, ${rounded("coalesce(grossAmount, line_total) / nullif(quantity, 0)")}, 0)`;
  const isPlain = rolesOf(terms.reading).join() === "unitPrice";
  const own =
    terms.profile?.columns.fullAmount || isPlain ? "amount" : `nullif(line_total, quantity * ${price})`;
  return `
    select file_line, number, sku, line_number, description, shipped_at, details, quantity,
           ${price} as unit_price, ${own} as own_amount, line_total as amount
    from ${rowsOf(terms, "staged_lines")} where quantity is not null`;
}

/** An order's own total would show any misreading of its lines, and `--map` or a profile rules one out. */
function isTrusted(reading: Reading, role: Role): boolean {
  const hasTotal = rolesOf(reading).some((one) => /^(?:orderTotal|orderSubtotal|lineGrandTotal)$/.test(one));
  return hasTotal || isRole(slotAs(reading, role)?.kind ?? "");
}

/**
 * A line's total may differ from quantity × price, as it often holds a discount that has no column. This is the
 * condition on which a difference shows instead that something is misread.
 */
function isMisread(reading: Reading, role: Role, isAbove: string): string {
  const slot = slotAs(reading, role);
  if (!slot?.usual.includes(role)) return "true";
  if (isTrusted(reading, role)) return "false";
  const about = (topic: Topic): string[] =>
    [...reading.keys()].flatMap((one) => (topicOf(one) === topic ? [one.sql] : []));
  const causes = about("discount").map((column) => `${column} <> 0`);
  // A plain "Total" may also be the order's, hold the other charges, or be what is left after fees.
  if (slot.usual.includes("orderTotal")) {
    const [isLines, hasCharges] = [slot.stats.varied > 0, [...about("shipping"), ...about("tax")].length > 0];
    if (about("fee").length > 0 || (!isLines && (slot.stats.hasLongOrders || hasCharges))) return "true";
    if (!isLines || hasCharges) causes.push(isAbove);
  }
  return causes.join(" or ") || "false";
}

/**
 * A row for each order of `source`. `tax_included` is null where nothing decides. `finding` is null if the order agrees
 * with itself. Otherwise it has 1 for a contradiction or else 0, a column's place in the reading, its figure, and ours.
 */
export function ordersQuery(terms: Terms, source: string): string {
  const { reading, profile } = terms;
  const slots = [...reading.keys()];
  const finding = (role: Role, when: string, theirs: string, ours: string, isFault = "true"): string =>
    `case when ${when} then array[coalesce(${isFault}, false)::int, ${[...reading.values()].indexOf(role)}, ${theirs}, ${ours}] end`;

  function ofLine(role: Role, theirs: string, ours: string): string {
    // A price that is shown rounded is out by up to half a cent for each unit, and a total may be in whole units.
    const rounding = `case when ${theirs} % 1 = 0 and (${ours}) % 1 <> 0 then 1 else 0.005 * abs(quantity) end`;
    const differs = `${theirs} <> ${ours} and abs(${theirs} - (${ours})) > ${CENT} + least(${rounding}, 0.002 * abs(${theirs}))`;
    return finding(role, differs, theirs, ours, isMisread(reading, role, `abs(${theirs}) > abs(${ours})`));
  }
  const off =
    rolesOf(reading).find((role) => /^(?:line|unit)Discount|^discount/.test(role)) ?? "lineDiscount";
  const lineFindings = [
    ofLine("grossAmount", "grossAmount", "quantity * price"),
    ofLine("netPrice", "paid", "net"),
    ofLine("amount", "amount", "coalesce(paid, net)"),
    ofLine("amountWithTax", "amountWithTax", "untaxed + line_tax"),
    finding(
      off,
      `abs(taken_off) > abs(gross) + ${CENT}`,
      "taken_off",
      "gross",
      `${!isTrusted(reading, off)}`,
    ),
  ];

  const forced = slotAs(reading, "amountWithTax") && !slotAs(reading, "amount") ? true : terms.taxIncluded;
  const gap = (stated: string, tax: string, beforeTax = "before_tax"): string =>
    `least(abs(${stated} - ${beforeTax} - ${tax}), abs(${stated} + fees - ${beforeTax} - ${tax}))`;
  const [included, added] = [forced === false ? "null" : "0", forced ? "null" : "tax"];
  const gaps = (stated: string, beforeTax?: string): string =>
    [included, added].map((tax) => gap(stated, tax, beforeTax)).join(", ");
  function ofOrder(
    role: Role,
    stated: string,
    ours = `before_tax + coalesce(${added}, 0)`,
    tried = gaps(stated),
  ): string {
    // A total is often 0 once its order is cancelled, and so is what is due once that is paid.
    const isVoid = `${stated} = 0 and (is_cancelled or ${/due|owed/i.test(slotAs(reading, role)?.name ?? "")})`;
    return finding(role, `least(${tried}) > slack + refund and not (${isVoid})`, stated, ours);
  }
  // An order's discount may be more than there is to take it from, or just what the lines have taken off already.
  const isOdd =
    "(abs(discount) > abs(total) + abs(shipping) + slack or discount <> 0 and abs(abs(discount) - lines_off) <= slack)";
  const orderFindings = [
    ofOrder("orderTotal", "order_total"),
    ofOrder("lineGrandTotal", "lines_total"),
    ofOrder("orderSubtotal", "subtotal", "total", "abs(subtotal - total), abs(subtotal - total + discount)"),
    slotAs(reading, "orderDiscount") && !isTrusted(reading, "orderDiscount")
      ? finding("orderDiscount", isOdd, "discount", "total")
      : "null",
  ];

  // Whether the prices hold the tax shows in a grand total, or in a rate that stands beside the tax.
  const closer = (ifIncluded: string, ifAdded: string): string =>
    `case when tax <> 0 and least(${ifIncluded}, ${ifAdded}) <= slack then ${ifIncluded} < ${ifAdded} end`;
  const grand = "coalesce(order_total, lines_total)";
  const byTotal = closer(gap(grand, "0"), gap(grand, "tax"));
  const beside = slots.find((slot) => slot.kind === "taxShare" && !reading.get(slot));
  const rate = beside ? `${beside.sql} / ${beside.stats.largest > 1 ? 100 : 1}` : "null::numeric";

  const total = `coalesce(${ofLines("line_total")}, 0)`;
  const hasList = slots.some(({ isListed }) => isListed);
  // A coupon's amount may be off the shipping or the prices already. The order's total then agrees only without it.
  const agrees = (beforeTax: string): string => `least(${gaps("order_total", beforeTax)}) <= slack`;
  const isCoupon = slotAs(reading, "orderDiscount")?.kind === "orderOff";
  const isTakenOff = `${isCoupon} and given_off <> 0 and ${agrees("(total + shipping)")} and not ${agrees("(total - given_off + shipping)")}`;
  const discount = sum(
    once("orderDiscount"),
    // A list of orders may give a share off each, and the parts of a bundle may be where its discount is.
    rounded(`${total} * max(share_off) filter (where quantity is null and ${hasList})`),
    `sum(lineDiscount) filter (where quantity is null and ${!!profile?.columns.parentLine})`,
  );
  return `
    select number, file_line, unpriced_line, lines, total, discount, shipping, tax, greatest(finding, ${orderFindings.join(", ")}) as finding,
           ${forced ?? `coalesce(${byTotal}, ${closer("abs(tax - tax_within)", "abs(tax - tax_on_top)")})`} as tax_included
    from (select number, min(file_line) as file_line, count(quantity) as lines, count(is_cancelled) > 0 as is_cancelled,
                 ${total} as total, ${profile?.isExact ? discount : towardsZero(discount, total)} as given_off,
                 ${sum(ofLines("lineShipping"), once("orderShipping"), ofLines("lineFee"), once("orderFee"), ofLines("-abs(shippingDiscount)"))} as shipping,
                 ${sum(ofLines("line_tax"), once("orderTax"))} as tax, ${sum(ofLines("abs(sellerFee)"))} as fees, ${sum("max(abs(refunded))")} as refund,
                 ${once("orderTotal")} as order_total, ${ofLines("lineGrandTotal")} as lines_total, ${once("orderSubtotal")} as subtotal, ${ofLines("abs(taken_off)")} as lines_off,
                 ${ofLines(`line_total * ${rate}`)} as tax_on_top, ${ofLines(`line_total * ${rate} / (1 + abs(${rate}))`)} as tax_within,
                 -- Each line may be rounded, and a shop's own prices have more places than those that it exports.
                 ${CENT} * least(count(quantity), 3 * sqrt(count(quantity)))::numeric
                   + ${profile ? `least(0.005 * sum(abs(quantity)), 0.002 * abs(${total}))` : 0} as slack,
                 max(greatest(${lineFindings.join(", ")})) filter (where quantity is not null) as finding,
                 min(file_line) filter (where quantity is not null and line_total is null) as unpriced_line
          from ${rowsOf(terms, source)} group by number having count(quantity) > 0) summed,
    lateral (select case when ${isTakenOff} then 0 else given_off end as discount) discounted,
    lateral (select total - discount + shipping as before_tax) untaxed`;
}
