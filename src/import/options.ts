import type { ColumnChoices } from "./columns/choices.js";
import type { DateOrder } from "./values/date.js";
import type { DecimalMark } from "./values/number.js";

export interface ImportOptions {
  readonly map?: ColumnChoices;
  /** Columns to leave unread. */
  readonly ignore?: readonly string[];
  /** A workbook's sheets to read. */
  readonly sheet?: readonly string[];
  readonly dateOrder?: DateOrder;
  readonly decimal?: DecimalMark;
  readonly encoding?: string;
  /** For times with no offset. */
  readonly timezone?: string;
  /** Whether the lines' amounts hold the tax. */
  readonly tax?: "included" | "added";
  readonly skipExisting?: boolean;
  readonly update?: boolean;
  readonly dryRun?: boolean;
  /** Stops the import after the statement that is running, and stores nothing. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Progress {
  readonly file: string;
  readonly step: "Reading" | "Storing";
  /** From 0 to 1. */
  readonly done: number;
}
