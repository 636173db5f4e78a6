// What the values of a column say about whether it should be read.
import type { Row } from "../file/table.js";
import type { ImportOptions } from "../options.js";
import { BadInput, shown, type Question } from "../refusal.js";
import { isCurrencyCode } from "../values/currency.js";
import { DATES, DAY_COUNT } from "../values/date.js";
import { currencySign, isAmount } from "../values/number.js";
import { statusOf } from "../values/status.js";
import { detached, flagOf, isNoValue } from "../values/text.js";
import { canPrice, meaningsOf, STATUS_FACTS, topicOf, type Fact } from "./fields.js";
import { positionsRead, referencesOf, type Columns, type MoneyColumn } from "./match.js";
import { ALSO_WORDS, nameKey, wordsOfName } from "./names.js";
import { HINTS, NO_CHARGE, REFUND, SALE } from "./vocabulary.js";

// These are tried on the words of a column's name.
const STATUS = /status|statut|situacao/;
const OF_AN_ORDER =
  /^(?:(?:order|sale|invoice|item|line|pay|ship|deliver|fulfil|current|final)\w* ?)*status$/;
const NOT_STATUS =
  /\b(?:marital|customer|member|account|tax|payout|stock|product|listing|e?mail|method|mode|type|name|notes?|city)\b|^(?:shipping|delivery)$/;

const isYesOrNo = (text: string): boolean => flagOf(text) !== undefined && !/\d/.test(text);
const isDate = (text: string): boolean =>
  !DAY_COUNT.test(text) &&
  /^(?!\d{8})|^(?:19|20)/.test(text) &&
  DATES.choices.some((order) => DATES.parse(text.replace(/(?<=:\d\d)\D.*/, ""), order));

const FITS: Partial<Record<Fact, (text: string) => boolean>> = {
  status: (text) => statusOf(text) !== undefined,
  payment: (text) => statusOf(text, true) !== undefined || isYesOrNo(text),
  fulfillment: (text) => statusOf(text) !== undefined || isYesOrNo(text),
  cancelledAt: (text) => isDate(text) || DAY_COUNT.test(text) || flagOf(text) !== undefined,
  time: (text) => /^\D*\d\d?[:h]\d\d|^0[.,]\d+$/.test(text),
  taxIncluded: (text) => !/\d\d|\d[.,]/.test(text),
  rowType: (text) => SALE.test(text) || REFUND.test(text) || /^pay ?out$/i.test(text),
};

function textsAt(rows: readonly Row[], position = -1): string[] {
  return rows
    .map(({ cells, numbers }) => numbers?.[position] ?? cells[position]?.trim() ?? "")
    .filter((text) => !isNoValue(text));
}

/** Leaves unread the columns that only have a field's name, as a Shipping column that says "Express" has. */
export function confirmColumns(columns: Columns, firstRows: readonly Row[]): Columns {
  const { names, units, chosen, profile } = columns;
  function holds(position: number, fits: (text: string) => boolean): boolean {
    const texts = textsAt(firstRows, position);
    return texts.length === 0 || chosen.has(position) || texts.some(fits);
  }

  // `Total (USD)` beside `Price (EUR)`, or beside a column that says EUR, is a conversion.
  const price = columns.money.find(canPrice);
  const priceCurrency = units[price?.position ?? -1]?.currency;
  const currencies = priceCurrency ? [priceCurrency] : textsAt(firstRows, columns.facts.get("currency")?.[0]);
  function isConversion(column: MoneyColumn): boolean {
    const own =
      column === price || chosen.has(column.position) ? "" : (units[column.position]?.currency ?? "");
    return isCurrencyCode(own) && currencies.some((other) => isCurrencyCode(other) && other !== own);
  }
  // A spreadsheet's error or a "10 off" is kept, so that it refuses the file rather than pass for no amount.
  const holdsAmounts = (column: MoneyColumn): boolean =>
    canPrice(column) ||
    (column.kind === "taxShare" && profile !== undefined) ||
    holds(column.position, (text) => isAmount(text) || /^#|^\p{Sc}?[\d.,]+ ?%? ?off\b/iu.test(text));

  // An "Estado" may be a province, but an unknown word under "Status" is a question.
  const isStatus = (at: number): boolean =>
    columns.numbered.has(at) || STATUS.test(wordsOfName(names[at] ?? ""));
  const facts = [...columns.facts].flatMap(([fact, all]) => {
    const isSure = (at: number): boolean =>
      fact === "rowType" ? !!profile : STATUS_FACTS.some((one) => one === fact) && isStatus(at);
    const positions = all.filter((at) => isSure(at) || holds(at, FITS[fact] ?? (() => true)));
    return positions.length > 0 ? [[fact, positions] as const] : [];
  });
  const money = columns.money.filter((column) => holdsAmounts(column) && !isConversion(column));
  const isChecked = profile !== undefined || money.some((column) => topicOf(column) === "total");
  const charges = isChecked ? [] : unreadOf(columns).filter((at) => mayBeCharge(columns, at, firstRows));
  for (const position of charges) money.push({ position, kind: "maybeFee", ...meaningsOf("maybeFee") });
  return { ...columns, facts: new Map(facts), money };
}

/** Whether a column has a name that says nothing, and values that are written as money: with a currency, or with cents. */
function mayBeCharge({ names, units }: Columns, position: number, firstRows: readonly Row[]): boolean {
  const key = nameKey(names[position] ?? "");
  if (NO_CHARGE.test(key) || HINTS.some(([, part]) => part.test(key))) return false;
  const texts = firstRows.map(({ cells }) => cells[position]?.trim() ?? "").filter((text) => /[1-9]/.test(text));
  const isMoney = (text: string): boolean =>
    isAmount(text) && (/^\d+[.,]\d\d$/.test(text) || Boolean(currencySign(text) ?? units[position]?.currency));
  return texts.length > 0 && texts.every(isMoney);
}

function unreadOf(columns: Columns): number[] {
  const known = new Set([...positionsRead(columns), ...columns.dismissed]);
  return columns.names.flatMap((_, position) => (known.has(position) ? [] : [position]));
}

function question({ names }: Columns, position: number, field: Fact, example: string): Question {
  const name = referencesOf(names)[position] ?? "";
  const otherwise =
    field === "date"
      ? { option: "map", value: "date=", meaning: "date them now" }
      : { option: "ignore", value: name };
  return {
    cause: `Column ${shown(name)} has ${shown(example)}, and may be the orders' ${field}.`,
    example,
    answers: [{ option: "map", value: `${field}=${name}` }, otherwise],
  };
}

/** Asks about a column that holds dates or currencies, where the orders would otherwise have none. `read` is of all joined tables. */
export function refuseUnreadFacts(
  columns: Columns,
  firstRows: readonly Row[],
  read: ReadonlySet<Fact>,
  options: ImportOptions,
): void {
  const { facts, names, profile } = columns;
  const isWanted = (fact: Fact): boolean =>
    !read.has(fact) && !options.map?.some(([field]) => field === fact);
  const laterDates = [...(facts.get("paidAt") ?? []), ...(facts.get("shippedAt") ?? [])];
  const questions = [...unreadOf(columns), ...laterDates].flatMap((position) => {
    const [texts, words] = [textsAt(firstRows, position), wordsOfName(names[position] ?? "")];
    const [first] = texts;
    if (first === undefined || /birth|\bdob\b|expir/.test(words)) return [];
    const holdsDates =
      texts.some(isDate) || (/\b(?:date|day|when)\b|datum|fecha/.test(words) && /\d\d/.test(first));
    if (isWanted("date") && holdsDates) return question(columns, position, "date", first);
    const holdsCodes = !profile && texts.every((text) => isCurrencyCode(text) && !ALSO_WORDS.test(text));
    return isWanted("currency") && holdsCodes ? question(columns, position, "currency", first) : [];
  });
  if (questions.length > 0) throw new BadInput(...questions);
}

/** A column of statuses has few values. */
const MOST_VALUES = 50;

/** Watches the unread columns of a whole table for a status, or a refund, since one may be in the last row alone. */
export class UnreadColumns {
  readonly #values: Map<number, Set<string>>;
  readonly #hasStatus: boolean;

  constructor(private readonly columns: Columns) {
    this.#values = new Map(unreadOf(columns).map((position) => [position, new Set()]));
    this.#hasStatus = STATUS_FACTS.some((fact) => columns.facts.has(fact));
  }

  observe({ cells }: Row, status: string | null): void {
    // Nothing that another column says of a cancelled order would change it.
    if (status === "CANCELLED" || (status === null && this.#hasStatus)) return;
    for (const [position, values] of this.#values) {
      const text = values.size < MOST_VALUES ? (cells[position]?.trim().slice(0, 101) ?? "") : "";
      if (!values.has(text) && !isNoValue(text)) values.add(detached(text));
    }
  }

  questions(): Question[] {
    return [...(this.columns.profile ? [] : this.#values)].flatMap(([position, values]) => {
      const example = this.#statusIn(wordsOfName(this.columns.names[position] ?? ""), [...values]);
      return example === undefined ? [] : question(this.columns, position, "status", example);
    });
  }

  /** The names of those that hold refunded amounts. */
  refunds(): string[] {
    return [...this.#values].flatMap(([position, values]) => {
      const name = this.columns.names[position] ?? "";
      const holdsAmounts = [...values].some((text) => /[1-9]/.test(text) && isAmount(text));
      return /refund|erstatt|rembours|reembols|rimbors/i.test(name) && holdsAmounts ? [name] : [];
    });
  }

  /** A value that would change an order's status. */
  #statusIn(words: string, values: readonly string[]): string | undefined {
    if (NOT_STATUS.test(words) || (this.#hasStatus && /refund|return|item|line/.test(words)))
      return undefined;
    const matters = (text: string): boolean =>
      this.#hasStatus ? statusOf(text) === "CANCELLED" : (statusOf(text) ?? "OPEN") !== "OPEN";
    // A column of yes and no has the status in its name.
    if (values.every((text) => flagOf(text) !== undefined))
      return matters(words.replace(/^(?:is|was) /, "")) ? values.find(flagOf) : undefined;
    if (!this.#hasStatus && OF_AN_ORDER.test(words)) return values.find((text) => statusOf(text) !== "OPEN");
    const isNamedSo = STATUS.test(words) || /\b(?:state|stage|phase|outcome|progress)\b/.test(words);
    return isNamedSo || values.every((text) => statusOf(text)) ? values.find(matters) : undefined;
  }
}
