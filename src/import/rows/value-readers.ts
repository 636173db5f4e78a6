import type { Fact, STATUS_FACTS } from "../columns/fields.js";
import type { Columns } from "../columns/match.js";
import type { Units } from "../columns/names.js";
import type { Row, Table } from "../file/table.js";
import type { ImportOptions } from "../options.js";
import { answers, BadValue, flag } from "../refusal.js";
import type { Remarks } from "../report.js";
import { Convention } from "../values/convention.js";
import { decimalsOf } from "../values/currency.js";
import { DATES, DAY_COUNT, readTime, type DateOrder } from "../values/date.js";
import { asLineNumber, asQuantity, bareAmount, NUMBERS, scaled, type DecimalMark } from "../values/number.js";
import { phraseOf, phrasesOf, STATUSES, statusOf, type OrderStatus } from "../values/status.js";
import { detached, flagOf, remembered } from "../values/text.js";
import { zoneSuffix } from "../values/zone.js";
import { Cells, type Reader, type Value } from "./cells.js";

const DATE_FACTS: Fact[] = ["date", "shippedAt", "paidAt", "cancelledAt", "customerCreatedAt"];

/** After a time: `PDT`, `Europe/Paris`. */
const NAMED_ZONE =
  /(?<=\d:\d\d(?:\s?[ap]\.?\s?m\.?)?)\s+(?![ap]\.?m\.?$|Uhr$|UTC$|GMT$|Z$)([a-z]{3,5}|[a-z]+\/[\w/-]+)$/i;
const MAY_BE_THOUSANDS = /^\D*[1-9]\d{0,2}[.,]\d{3}\D*$/;
const HAS_OFFSET = / \d.*[Z+-]| [A-Z]/;

/** Reads one table's numbers, dates and statuses, in whichever way that table writes them. */
export class ValueReaders {
  readonly #amounts: Convention<DecimalMark>;
  readonly #quantities: Convention<DecimalMark>;
  readonly #points = new Convention(NUMBERS, "point");
  readonly #dates: Convention<DateOrder>;
  readonly #usualDateOrder: () => DateOrder | undefined;
  readonly #ownStatuses: (phrase: string) => OrderStatus | undefined;
  /** By the position of their column. */
  readonly #statusReaders: Reader[] = [];

  constructor(
    { delimiter }: Table,
    private readonly columns: Columns,
    readonly options: ImportOptions,
    private readonly remarks: Remarks,
  ) {
    const { profile } = columns;
    // An export has decimal points, unless a spreadsheet has saved it again in its own style.
    const decimal = options.decimal ?? (profile?.isExact && delimiter === "," ? "point" : undefined);
    this.#amounts = new Convention(NUMBERS, decimal);
    // Programs write a quantity as 1.5 beside a price that is formatted for people, as 12.990 for 12990.
    this.#quantities = new Convention(NUMBERS, decimal, profile?.isExact ?? false);
    const named = this.#unitsOf("date")?.dateOrder;
    const yearFirst = named === "ymd" ? named : undefined;
    this.#dates = new Convention(DATES, options.dateOrder ?? yearFirst, !yearFirst);
    this.#usualDateOrder = () => named ?? profile?.dateOrder;
    this.#ownStatuses = phrasesOf(profile?.statuses ?? {});
    this.#points.startSurvey();
  }

  readonly quantity: Reader = (text, stored) => {
    const number = stored === undefined ? this.#quantities.read(text) : this.#points.read(stored);
    const scale = this.#unitsOf("quantity")?.scale;
    return asQuantity(typeof scale === "number" ? scaled(number, scale) : number);
  };

  readonly lineNumber: Reader = (text, stored) => asLineNumber(this.quantity(text, stored));

  /** `currency` is asked for only where the decimal mark is in doubt. */
  amount(text: string, stored: string | undefined, currency?: () => string | null): string {
    if (stored !== undefined) return this.#points.read(stored);
    const amount = this.#amounts.read(text, () => this.#markIn(currency?.() ?? "", text));
    const code = amount.includes(".") && MAY_BE_THOUSANDS.test(text) ? (currency?.() ?? "") : "";
    if (decimalsOf(code) !== 0 || this.columns.profile?.isExact || this.options.decimal) return amount;
    throw new BadValue(`is ${amount} by the file's other amounts, but ${code} has no decimals`, {
      answers: answers("decimal", ...NUMBERS.choices),
    });
  }

  status(cells: Cells, fact: (typeof STATUS_FACTS)[number]): Value {
    const at = cells.positionOf(fact);
    if (at === undefined) return null;
    this.#statusReaders[at] ??= remembered((text) =>
      this.#statusOf(text.slice(0, 255), fact, this.columns.names[at]),
    );
    return cells.optional(fact, this.#statusReaders[at]);
  }

  #statusOf(text: string, fact: Fact, column = ""): OrderStatus {
    const [phrase, isSet] = [phraseOf(text), flagOf(text)];
    // A column of yes and no, such as Cancelled, has the status in its name.
    const named = isSet === undefined ? undefined : statusOf(phraseOf(column).replace(/^(?:is|was) /, ""));
    const usual = named ? (isSet ? named : "OPEN") : statusOf(text, fact === "payment");
    const status = this.options.status?.get(phrase) ?? this.#ownStatuses(phrase) ?? usual;
    if (status) return status;
    const meanings = answers("status", ...STATUSES.map((one) => `${detached(text)}=${one.toLowerCase()}`));
    const [unread, example] = [`${fact}=`, meanings.slice(0, 1).map(flag).join()];
    throw new BadValue("is no status that import knows", {
      answers: [...meanings, ...answers("map", unread)],
      advice: `Pass ${example}, or the same with paid, shipped or cancelled. To leave the column unread, pass --map ${unread} instead.`,
    });
  }

  /** With the zone that its cell or its column's name gives. The order's own date may have more in other columns. */
  date(cells: Cells, fact: Fact): string | null {
    let moment = cells.optional(fact, this.#date);
    if (moment === null) return null;
    const time = fact === "date" && cells.text("time") !== null;
    const zoneCell = fact === "date" && cells.text("timeZone") !== null;
    const named =
      (time ? this.#unitsOf("time")?.zone : undefined) ??
      this.columns.units[cells.positionOf(fact) ?? -1]?.zone;
    if (!time && !zoneCell && !named) return moment;

    const day = /^(\S+)(?: 00:00:00)?$/.exec(moment)?.[1];
    if (day) moment = `${day} ${(time ? cells.optional("time", readTime) : null) ?? "00:00:00"}`;
    if (HAS_OFFSET.test(moment)) return moment;
    if (zoneCell) return moment + (cells.optional("timeZone", (name) => this.#zone(name)) ?? "");
    return moment + ((named && cells.optional(fact, () => this.#zone(named))) ?? "");
  }

  /** Shows every number and date of the table to its convention. */
  async survey(batches: AsyncIterable<Row[]>): Promise<void> {
    for (const convention of [this.#amounts, this.#quantities, this.#dates]) convention.startSurvey();
    const numberPlaces = ["quantity" as const, ...this.columns.money.map(({ position }) => position)];
    for await (const rows of batches) {
      for (const row of rows) {
        const cells = new Cells(this.columns, row);
        if (!cells.checkWidth()) continue;
        for (const place of numberPlaces) {
          const text = cells.text(place);
          if (text === null || cells.stored(place) !== undefined) continue;
          // Prices settle the decimal mark of quantities, but not the other way round.
          this.#quantities.observe(bareAmount(text), row.line);
          if (place !== "quantity") this.#amounts.observe(bareAmount(text), row.line);
        }
        for (const text of DATE_FACTS.map((fact) => cells.text(fact))) {
          if (text !== null) this.#dates.observe(text.replace(NAMED_ZONE, ""), row.line);
        }
      }
    }
  }

  readonly #date = (text: string): string => {
    const zone = text.charCodeAt(text.length - 1) > 64 ? NAMED_ZONE.exec(text) : null;
    if (DAY_COUNT.test(text)) {
      this.remarks.notes.add("Numbers such as 45366 were read as a spreadsheet's dates, in days since 1900.");
    }
    const date = this.#dates.read(zone ? text.slice(0, zone.index) : text, this.#usualDateOrder);
    return zone ? date + this.#zone(zone[1] ?? "") : date;
  };

  /**
   * An ambiguous amount has three digits after its one mark. They are thousands in a currency with no decimals, and
   * decimals in one with three. In one with two they can be either, as in the price of fuel.
   */
  #markIn(currency: string, text: string): DecimalMark | undefined {
    const decimals = decimalsOf(currency);
    if (decimals !== 0 && decimals !== 3) return undefined;
    const meaning = decimals === 0 ? "1234" : "1.234";
    this.remarks.notes.add(
      `${currency} has ${decimals} decimals, so 1.234 and 1,234 were read as ${meaning}. If that is wrong, pass --decimal.`,
    );
    return /\.\d{3}/.test(text) === (decimals === 3) ? "point" : "comma";
  }

  #unitsOf(fact: Fact): Units | undefined {
    return this.columns.units[this.columns.facts.get(fact)?.[0] ?? -1];
  }

  #zone(name: string): string {
    return zoneSuffix(name, this.options.timezone !== undefined);
  }
}
