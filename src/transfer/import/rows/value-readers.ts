import type { Fact } from "../columns/fields.js";
import type { Columns } from "../columns/match.js";
import type { Row, Table } from "../file/table.js";
import type { ImportOptions } from "../options.js";
import type { Remarks } from "../remarks.js";
import { Convention } from "../values/convention.js";
import { DATES, DAY_COUNT, readTime, type DateOrder } from "../values/date.js";
import { bareAmount, NUMBERS, type DecimalMark } from "../values/number.js";
import { zoneSuffix } from "../values/zone.js";
import { Cells, type Reader } from "./cells.js";

const DATE_FACTS: readonly Fact[] = [
  ...(["date", "shippedAt", "paidAt", "cancelledAt", "customerCreatedAt", "customerArchivedAt"] as const),
];

/** After a time: `PDT`, `Europe/Paris`. */
const NAMED_ZONE =
  /(?<=\d:\d\d(?:\s?[ap]\.?m\.?)?)\s+(?![ap]\.?m\.?$|UTC$|GMT$|Z$)([a-z]{3,5}|[a-z]+\/[\w/-]+)$/i;
const HAS_OFFSET = / \d.*[Z+-]| [A-Z]/;

/** Reads one table's numbers and dates, in whichever way that table writes them. */
export class ValueReaders {
  readonly #numbers: Convention<DecimalMark>;
  readonly #points = new Convention(NUMBERS, "point");
  readonly #dates: Convention<DateOrder>;

  constructor(
    { header, delimiter }: Table,
    private readonly options: ImportOptions,
    private readonly remarks: Remarks,
  ) {
    const { profile } = header.columns;
    // An export has decimal points, unless a spreadsheet has saved it again in its own style.
    const decimal = options.decimal ?? (profile?.isExact && delimiter === "," ? "point" : undefined);
    this.#numbers = new Convention(NUMBERS, decimal);
    this.#dates = new Convention(DATES, options.dateOrder, profile?.dateOrder);
    this.#points.startSurvey();
  }

  readonly number: Reader = (text, isNumber) => (isNumber ? this.#points : this.#numbers).read(text);

  readonly date = (text: string): string => {
    const zone = text.charCodeAt(text.length - 1) > 64 ? NAMED_ZONE.exec(text) : null;
    if (DAY_COUNT.test(text)) {
      this.remarks.notes.add("Numbers such as 45366 were read as a spreadsheet's dates, in days since 1900.");
    }
    return zone
      ? this.#dates.read(text.slice(0, zone.index)) + this.#zone(zone[1] ?? "")
      : this.#dates.read(text);
  };

  /** The order's date, with the time and the zone that columns beside it give. */
  placedAt(cells: Cells): string | null {
    const date = cells.optional("date", this.date);
    if (date === null || (cells.text("time") === null && cells.text("timeZone") === null)) return date;
    const day = /^(\S+)(?: 00:00:00)?$/.exec(date)?.[1];
    const moment = day ? `${day} ${cells.optional("time", readTime) ?? "00:00:00"}` : date;
    return HAS_OFFSET.test(moment)
      ? moment
      : moment + (cells.optional("timeZone", (name) => this.#zone(name)) ?? "");
  }

  /** Shows every number and date of the table to its convention. */
  async survey(batches: AsyncIterable<Row[]>, columns: Columns): Promise<void> {
    this.#numbers.startSurvey();
    this.#dates.startSurvey();
    const numberPlaces = ["quantity" as const, ...columns.money.map(({ position }) => position)];
    for await (const rows of batches) {
      for (const row of rows) {
        const cells = new Cells(columns, row);
        if (!cells.checkWidth()) continue;
        for (const place of numberPlaces) {
          const text = cells.text(place);
          if (text !== null && !cells.isNumber(place)) this.#numbers.observe(bareAmount(text), row.line);
        }
        for (const text of DATE_FACTS.map((fact) => cells.text(fact))) {
          if (text !== null) this.#dates.observe(text.replace(NAMED_ZONE, ""), row.line);
        }
      }
    }
  }

  #zone(name: string): string {
    return zoneSuffix(name, this.options.timezone !== undefined);
  }
}
