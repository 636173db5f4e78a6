// What the values of a column say about whether it should be read.
import type { Row } from "../file/table.js";
import { shown, type Question } from "../refusal.js";
import { isCurrencyCode } from "../values/currency.js";
import { DATES, DAY_COUNT } from "../values/date.js";
import { isAmount } from "../values/number.js";
import { statusOf } from "../values/status.js";
import { detached, flagOf, isNoValue } from "../values/text.js";
import { canPrice, meaningsOf, STATUS_FACTS, topicOf, type Fact } from "./fields.js";
import { positionsRead, type Columns, type MoneyColumn } from "./match.js";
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
  const texts = firstRows
    .map(({ cells }) => cells[position]?.trim() ?? "")
    .filter((text) => /[1-9]/.test(text));
  const isMoney = (text: string): boolean =>
    isAmount(text) &&
    (/\p{Sc}|^\D*\d+[.,]\d\d[^\d%]*$/u.test(text) || units[position]?.currency !== undefined);
  return texts.length > 0 && texts.every(isMoney);
}

function unreadOf(columns: Columns): number[] {
  const known = new Set([...positionsRead(columns), ...columns.dismissed]);
  return columns.names.flatMap((_, position) => (known.has(position) ? [] : [position]));
}

/** A column of statuses has few values. */
const MOST_VALUES = 50;

/** Watches the unread columns of a whole table, since a status may be in the last row alone. */
export class UnreadColumns {
  readonly #columns: { position: number; words: string; values: Set<string> }[];
  readonly #hasStatus: boolean;

  constructor(
    private readonly columns: Columns,
    private readonly firstRows: readonly Row[],
  ) {
    const { facts, names } = columns;
    // An order that has no date of its own may do with a later one.
    const positions = [
      ...unreadOf(columns),
      ...(facts.get("paidAt") ?? []),
      ...(facts.get("shippedAt") ?? []),
    ];
    this.#columns = positions.map((position) => ({
      position,
      words: wordsOfName(names[position] ?? ""),
      values: new Set(),
    }));
    this.#hasStatus = STATUS_FACTS.some((fact) => facts.has(fact));
  }

  observe({ cells }: Row, status: string | null): void {
    // Nothing that another column says of a cancelled order would change it.
    if (status === "CANCELLED" || (status === null && this.#hasStatus)) return;
    for (const { position, values } of this.#columns) {
      const text = values.size < MOST_VALUES && cells[position]?.trim().slice(0, 101);
      if (text && !values.has(text) && !isNoValue(text)) values.add(detached(text));
    }
  }

  /** About each column that may hold a status, or a date or currency that the orders lack. */
  questions(isLacking: (fact: Fact) => boolean): Question[] {
    const { profile, references } = this.columns;
    return this.#columns.flatMap(({ position, words, values }) => {
      const [texts, name = ""] = [textsAt(this.firstRows, position), references[position]];
      const isCodes = texts.every((text) => isCurrencyCode(text) && !ALSO_WORDS.test(text));
      const examples = {
        status: !profile && this.#statusIn(words, [...values]),
        date: isLacking("date") && holdsDates(words, texts) && texts[0],
        currency: isLacking("currency") && !profile && isCodes && texts[0],
      };
      const [field, example] = Object.entries(examples).find(([, text]) => text) ?? [];
      if (!example) return [];
      const otherwise =
        field === "date"
          ? { option: "map", value: "date=", meaning: "date them now" }
          : { option: "ignore", value: name };
      const cause = `Column ${shown(name)} has ${shown(example)}, and may be the orders' ${field}.`;
      return { cause, example, answers: [{ option: "map", value: `${field}=${name}` }, otherwise] };
    });
  }

  /** The names of those that hold refunded amounts. */
  refunds(): string[] {
    return this.#columns
      .filter(({ words }) => /refund|erstatt|rembours|reembols|rimbors/.test(words))
      .filter(({ values }) => [...values].some((text) => /[1-9]/.test(text) && isAmount(text)))
      .map(({ position }) => this.columns.names[position] ?? "");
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

function holdsDates(words: string, texts: readonly string[]): boolean {
  if (/birth|\bdob\b|expir/.test(words)) return false;
  return (
    texts.some(isDate) || (/\b(?:date|day|when)\b|datum|fecha/.test(words) && /\d\d/.test(texts[0] ?? ""))
  );
}
