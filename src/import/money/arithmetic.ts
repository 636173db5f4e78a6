import { DECIMAL_PLACES } from "../../db/limits.js";
import { ROLES, type Role } from "./roles.js";
import type { Reading, Slot } from "./slots.js";

// The SQL that turns staged columns into money, under one reading. A term is undefined where no column gives it.

type Term = string | undefined;

export interface Terms {
  readonly reading: Reading;
  /** What `--tax` says. */
  readonly taxIncluded: boolean | undefined;
  /** Signs are taken as they stand. */
  readonly isExact: boolean;
}

/** A cent, and a little for the file's own floats. */
const CENT = 0.011;

function first(...terms: Term[]): Term {
  const given = terms.filter((term) => term !== undefined);
  return given.length > 1 ? `coalesce(${given.join(", ")})` : given[0];
}

function sum(...terms: Term[]): string {
  const given = terms.flatMap((term) => (term === undefined ? [] : [`coalesce(${term}, 0)`]));
  return `(${given.join(" + ") || "0"})`;
}

function rounded(term: string, places = DECIMAL_PLACES): string {
  return `trim_scale(round(${term}, ${places}))`;
}

/** Files write a discount with either sign. It always takes an amount towards zero, a refund's too. */
function towardsZero(discount: string, amount: string): string {
  return `case when ${amount} < 0 then -abs(${discount}) else abs(${discount}) end`;
}

/** An order's own amount stands on its first row or on all of them. The others are blank or 0. */
function once(column: string): string {
  return `case when max(${column}) > 0 then max(${column}) else min(${column}) end`;
}

function slotsAs({ reading }: Terms, role: Role, isListed?: boolean): string[] {
  const fits = (slot: Slot): boolean => isListed === undefined || slot.isListed === isListed;
  return [...reading].filter(([slot, its]) => its === role && fits(slot)).map(([slot]) => slot.sql);
}

/** As a fraction. */
function share(terms: Terms, roles: readonly Role[], isListed: boolean): Term {
  return roles.flatMap((role) =>
    slotsAs(terms, role, isListed).map((column) => `${column} / ${ROLES[role].outOf}`),
  )[0];
}

/** Over one staged row. */
export function lineTerms(terms: Terms): {
  readonly unitPrice: string;
  readonly amount: string;
  /** Undefined if it is always quantity × price. */
  readonly ownAmount: Term;
  readonly tax: string;
  readonly takesDiscount: boolean;
  /** For a role, the condition on which the row goes against it. */
  readonly faults: Partial<Record<Role, Term>>;
} {
  const column = (role: Role): Term => slotsAs(terms, role, false)[0];
  const [listed, per] = [column("unitPrice"), column("pricedPer")];
  const price = listed && per ? rounded(`${listed} / coalesce(nullif(${per}, 0), 1)`) : listed;
  const [netPrice, grossAmount] = [column("netPrice"), column("grossAmount")];
  const [ofLine, ofUnit] = [column("lineDiscount"), column("unitDiscount")];
  const [stated, withTax] = [column("amount"), column("amountWithTax")];

  const product = price && `quantity * ${price}`;
  const gross = first(grossAmount, product);
  const rate = share(terms, ["discountRate", "discountPercent"], false);
  const off = gross && (rate ? `${gross} * ${rate}` : (ofLine ?? (ofUnit && `${ofUnit} * quantity`)));
  const net = off
    ? `case when ${off} <> 0 then ${rounded(`${gross} - ${towardsZero(off, gross)}`)} else ${gross} end`
    : gross;
  const paid = netPrice && rounded(`quantity * ${netPrice}`);
  const own = first(stated, withTax, paid);
  const expected = first(paid, net);

  const taxRate = share(terms, ["taxRate", "taxPercent"], false);
  const taxShare = terms.taxIncluded && !withTax ? `${taxRate} / (1 + abs(${taxRate}))` : taxRate;
  const tax = sum(
    ...slotsAs(terms, "lineTax"),
    taxRate && rounded(`${first(stated, expected, withTax)} * ${taxShare}`, 2),
  );

  const total = first(grossAmount, own);
  // A price that is shown rounded is out by up to half a cent for each unit.
  const differ = (a: Term, b: Term): Term =>
    a && b && `abs(${a} - (${b})) > ${CENT} + least(0.005 * abs(quantity), 0.002 * abs(${a}))`;
  const tooMuch = off && `abs(${off}) > abs(${gross}) + ${CENT}`;
  return {
    unitPrice: first(price, netPrice, total && rounded(`${total} / nullif(quantity, 0)`), "0") ?? "0",
    amount: first(own, net) ?? "null::numeric",
    ownAmount: own || off || grossAmount ? first(own, net) : undefined,
    tax,
    takesDiscount: off !== undefined,
    faults: {
      grossAmount: differ(grossAmount, product),
      netPrice: differ(paid, net),
      amount: differ(stated, expected),
      amountWithTax: differ(withTax, expected && `${expected} + ${tax}`),
      lineDiscount: tooMuch,
      unitDiscount: tooMuch,
    },
  };
}

/**
 * A row for each order of `source`. `tax_included` is null where nothing decides. For each slot, `faults_of_…`
 * counts the lines that go against its role, or is 1 if the order does.
 */
export function ordersQuery(terms: Terms, source: string): string {
  const line = lineTerms(terms);
  const ofLines = (term: string): string => `sum(${term}) filter (where quantity is not null)`;
  const ofOrder = (role: Role): string[] => slotsAs(terms, role).map(once);

  const total = `coalesce(${ofLines(line.amount)}, 0)`;
  const rate = share(terms, ["discountRate", "discountPercent"], true);
  const discounts = [...ofOrder("orderDiscount"), ...(rate ? [rounded(`${total} * ${once(rate)}`)] : [])];
  const discount = sum(...discounts.map((amount) => (terms.isExact ? amount : towardsZero(amount, total))));
  const shipping = sum(
    ...slotsAs(terms, "lineShipping").map(ofLines),
    ...slotsAs(terms, "shippingDiscount").map((column) => `-${ofLines(`abs(${column})`)}`),
    ...ofOrder("orderShipping"),
  );
  const tax = sum(ofLines(line.tax), ...ofOrder("orderTax"));

  const forced = slotsAs(terms, "amountWithTax").length > 0 ? true : terms.taxIncluded;
  const slack = `${CENT} * lines`;
  const untaxed = (slot: string): string => `abs(stated_${slot} - (total - discount + shipping))`;
  const taxed = (slot: string): string => `abs(stated_${slot} - (total - discount + shipping + tax))`;
  const gap = (slot: string): string =>
    forced === undefined ? `least(${untaxed(slot)}, ${taxed(slot)})` : forced ? untaxed(slot) : taxed(slot);
  const [grand] = [...slotsAs(terms, "orderTotal"), ...slotsAs(terms, "lineGrandTotal")];
  const byTotal =
    grand && `case when tax <> 0 and ${gap(grand)} <= ${slack} then ${untaxed(grand)} < ${taxed(grand)} end`;

  const inner: string[] = [];
  const outer = [...terms.reading].map(([{ sql }, role]) => {
    const ofLine = role && line.faults[role];
    inner.push(
      `${ofLine ? `count(*) filter (where quantity is not null and ${ofLine})` : role === "lineGrandTotal" ? ofLines(sql) : once(sql)} as stated_${sql}`,
    );
    const ofWhole: Partial<Record<Role, string>> = {
      orderTotal: `${gap(sql)} > ${slack}`,
      lineGrandTotal: `${gap(sql)} > ${slack}`,
      orderSubtotal: `least(abs(stated_${sql} - total), abs(stated_${sql} - total + discount)) > ${slack}`,
      orderDiscount: `abs(discount) > abs(total) + abs(shipping) + ${slack} and ${!terms.isExact}`,
    };
    return `${ofLine ? `stated_${sql}` : `coalesce(${(role && ofWhole[role]) ?? "false"}, false)::int`} as faults_of_${sql}`;
  });

  return `
    select *, (${forced ?? byTotal ?? "null"})::boolean as tax_included, ${outer.join(", ")}
    from (select number, min(file_line) as file_line, count(quantity) as lines, ${total} as total,
                 ${discount} as discount, ${shipping} as shipping, ${tax} as tax, ${inner.join(", ")},
                 min(file_line) filter (where quantity is not null and ${line.amount} is null) as unpriced_line
          from ${source} group by number having count(quantity) > 0) summed`;
}

/** Over a row of `ordersQuery`. */
export const GRAND_TOTAL = "total - discount + shipping + case when tax_included then 0 else tax end";
