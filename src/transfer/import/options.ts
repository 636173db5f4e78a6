import type { ColumnChoices } from "./columns/match.js";
import type { DateOrder } from "./values/date.js";
import type { DecimalMark } from "./values/number.js";

export interface ImportOptions {
  readonly map?: ColumnChoices;
  readonly dateOrder?: DateOrder;
  readonly decimal?: DecimalMark;
  readonly encoding?: string;
  /** For times with no offset. */
  readonly timezone?: string;
  readonly skipExisting?: boolean;
  readonly dryRun?: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Progress {
  readonly file: string;
  readonly step: "Reading" | "Storing";
  /** From 0 to 1. */
  readonly done: number;
}
