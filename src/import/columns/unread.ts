import type { Row } from "../file/table.js";
import { argument, shown } from "../refusal.js";
import type { Remarks } from "../remarks.js";
import { currencySign, isAmount } from "../values/number.js";
import { statusOf } from "../values/status.js";
import { flagOf, isNoValue } from "../values/text.js";
import { positionsRead, type Columns } from "./match.js";
import { wordsOfName } from "./names.js";
import { TRANSLATIONS } from "./words.js";

const ABROAD = ["price", "amount", "total", "cost", "tax", "shipping", "discount"]
  .flatMap((word) => TRANSLATIONS[word]?.split(" ") ?? [])
  .map((word) => (word.length > 4 ? word : `\\b${word}\\b`));

// These are tried on the words of a column's name.
const MONEY = new RegExp(
  `price|amount|total|cost|charge|discount|shipping|freight|postage|payment|payout|refund|revenue|proceeds|profit|balance|commission|insurance|deposit|gebuhr|porto|\\b(?:amt|fees?|tax|taxes|vat|gst|tips?|paid|due|net|gross|sales|credits?|duty|duties)\\b|${ABROAD.join("|")}`,
);
const NOT_MONEY =
  /(?:\b(?:id|key|no|nr|ref|at|on|lat|lon|lng|kg|g|lbs?|cm|days?|time|year|month|terms|zone|class|count|items|units|line\d?)|number|nummer|code|zip|plz|phone|date|datum|address ?\d?|street|method|type|name|flag|rate|satz|percent|pct|points|rating|score|qty|quantity|length|width|height|volume|itude)$|weight|gewicht|^(?:is|has|number) /;
const STATUS = /status|statut|\b(?:estado|stato|etat|situacao)\b/;
const NOT_STATUS =
  /\b(?:marital|customer|member|account|tax|payout|stock|product|listing|method|type|name|notes?|city)\b/;
/** A column of yes and no, such as `Cancelled` or `is_paid`. */
const STATUS_FLAG = /^(?:is |was )?(?:\w+ed|paid)$/;

/** So many filled cells show what a column holds. */
const SAMPLES = 200;

interface Watched {
  readonly position: number;
  readonly words: string;
  readonly samples: string[];
}

/** Finds the columns that are not read although they look like money or a status, and warns of each. */
export class UnreadColumns {
  readonly #all: readonly Watched[];
  #unsettled: readonly Watched[];

  constructor(private readonly columns: Columns) {
    const accountedFor = new Set([...positionsRead(columns), ...columns.dismissed]);
    this.#unsettled = this.#all = columns.names.flatMap((name, position) =>
      accountedFor.has(position) || !name ? [] : [{ position, words: wordsOfName(name), samples: [] }],
    );
  }

  /** Call it with every row, since a column may be empty until the last. */
  observe({ cells }: Row): void {
    for (const { position, samples } of this.#unsettled) {
      const text = cells[position]?.trim() ?? "";
      if (isNoValue(text) || isZero(text) || flagOf(text) === false) continue;
      if (samples.push(text.slice(0, 100)) === SAMPLES)
        this.#unsettled = this.#unsettled.filter((one) => one.position !== position);
    }
  }

  warn(remarks: Remarks): void {
    for (const column of this.#all.filter(({ samples }) => samples.length > 0)) {
      const name = this.columns.names[column.position] ?? "";
      const [start, flag] = [`Column ${shown(name)} looks like`, argument(name)];
      if (looksLikeStatus(column)) {
        const unknown = column.samples.find((text) => !statusOf(text) && !flagOf(text));
        const first =
          unknown === undefined ? "" : ` change ${shown(unknown)} to open, paid, shipped or cancelled, and`;
        remarks.warnings.add(
          `${start} a status, and was not read. To take the orders' status from it,${first} pass --map status=${flag}. Otherwise pass --ignore ${flag}.`,
        );
      } else if (this.#looksLikeMoney(column)) {
        remarks.warnings.add(
          `${start} money, and was not read. If it is part of what the buyer paid, say which with --map FIELD=${flag}. Otherwise pass --ignore ${flag}.`,
        );
      }
    }
  }

  #looksLikeMoney({ position, words, samples }: Watched): boolean {
    if (NOT_MONEY.test(words)) return samples.every((text) => /\p{Sc}/u.test(text) && isAmount(text));
    const amounts = samples.filter((text) => !text.endsWith("%") && isAmount(text));
    const { currency, scale } = this.columns.units[position] ?? {};
    if (MONEY.test(words) || currency || scale === "minor") return amounts.length > 0;
    const isWrittenAsMoney = (text: string): boolean =>
      /\d[.,]\d\d$/.test(text) || (currencySign(text)?.match(/\p{Sc}|../u) ?? null) !== null;
    return amounts.length === samples.length && amounts.every(isWrittenAsMoney);
  }
}

function looksLikeStatus({ words, samples }: Watched): boolean {
  if (NOT_STATUS.test(words)) return false;
  if (STATUS.test(words)) return samples.some((text) => !/\d[-./:]\d/.test(text));
  const isBeyondOpen = (text: string): boolean => (statusOf(text) ?? "OPEN") !== "OPEN";
  if (STATUS_FLAG.test(words) && isBeyondOpen(words)) return samples.every(flagOf);
  // "State" may be a part of the address, and then New York reads as "new".
  if (/^(?!.*\b(?:ship|bill))(?:.* )?(?:state|stage)$/.test(words) && samples.some(isBeyondOpen)) return true;
  return samples.every(statusOf) && samples.some(isBeyondOpen) && !/shipping|delivery/.test(words);
}

function isZero(text: string): boolean {
  return /^[^1-9]*0[^1-9]*$/.test(text) && isAmount(text);
}
