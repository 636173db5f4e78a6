import type { Fact, Vocabulary } from "../columns/fields.js";
import type { DateOrder } from "../values/date.js";
import type { OrderStatus } from "../values/status.js";

/** One system's export, where it departs from the usual names and layout. Lists of names are parted by commas. */
export interface Profile {
  readonly name: string;
  /** A header is this system's if it has every name of any one of these lists. */
  readonly signatures: readonly string[];
  /** Every name that is present counts: amounts of tax or shipping add up, and of facts the first filled is read. */
  readonly columns: Vocabulary;
  /** Columns that repeat others or are no part of an order's money. They are left unread with no warning. */
  readonly unread?: string;
  /** For a file whose own dates do not decide. */
  readonly dateOrder?: DateOrder;
  /** Of an order with no status. Its `paidAt` and `shippedAt`, if it has them, then take it further. */
  readonly status?: OrderStatus;
  /** Status words, in lower case, that mean something else here. */
  readonly statuses?: Readonly<Record<string, OrderStatus>>;
  /** Prices hold the tax, except in these currencies. */
  readonly taxAddedIn?: readonly string[];
  /** A row with none of these is about its order alone, and has the order's own amounts. */
  readonly lineNeeds?: readonly Fact[];
  /** A row with no order number belongs to the order above. */
  readonly continues?: true;
  /** A row with one cell heads the rows below, and gives them the first of these that has no column. */
  readonly headings?: readonly Fact[];
  /** The first row that is no longer data. */
  readonly footer?: RegExp;
  /** A line with no quantity is one unit. */
  readonly countsOne?: true;
  /** A line with no price is stored at 0, with a warning. */
  readonly omitsPrices?: true;
  /** Text and signs are taken as they stand, rather than tidied. */
  readonly isExact?: true;
  /** Its text is guarded against formulas after semicolons, tabs and line breaks too. */
  readonly guardsBreaks?: true;
}
