import type { SQL } from "drizzle-orm";
import { Readable } from "node:stream";
import type { Database } from "../db/connect.js";
import { Snapshot } from "../engine/index.js";
import { csv } from "./csv.js";
import { ndjson } from "./ndjson.js";
import {
  findOrder,
  linesOfOrder,
  linesOfOrders,
  selectLines,
  setPlannerOptions,
  type LineRow,
  type Listing,
} from "./statements.js";
import { writeLines } from "./write-lines.js";

export type ExportFormat = "csv" | "ndjson";

export interface ExportOptions {
  readonly format: ExportFormat;
  /** Whether to start with a byte-order mark, without which Excel misreads accents. */
  readonly excel?: boolean;
  /** The filter and sort. By default every line is exported, in the order of its key. */
  readonly listing?: Listing;
  /** Limits the export to this order. */
  readonly orderNumber?: string;
  /** The orders that the caller may see, as a condition on the `orders` table. */
  readonly scope?: SQL;
  /** How long to wait for a connection, and for each answer from the database. */
  readonly timeoutMs?: number;
  /** Aborts the export while it starts. Once you have the stream, destroy that instead. */
  readonly signal?: AbortSignal;
}

const FORMATS = { csv, ndjson };
const DEFAULT_TIMEOUT_MS = 30_000;

/**
 * Streams order lines from one snapshot. Returns undefined when `orderNumber` names no order in scope.
 * The stream holds a connection until it ends, fails or is destroyed.
 */
export async function exportLines(db: Database, options: ExportOptions): Promise<Readable | undefined> {
  const { listing = { of: "lines" }, orderNumber, scope, timeoutMs = DEFAULT_TIMEOUT_MS, signal } = options;
  const snapshot = await Snapshot.open(db, { timeoutMs });
  const stop = (): void => void snapshot.close();
  signal?.addEventListener("abort", stop);
  let stream: Readable | undefined;
  try {
    await snapshot.rows(setPlannerOptions(listing));
    const permittedLines =
      orderNumber === undefined
        ? linesOfOrders(scope)
        : await linesOfOrderNumber(snapshot, orderNumber, scope);
    if (!permittedLines && orderNumber !== undefined) return undefined;
    const fetch = await snapshot.cursor<LineRow>(selectLines(listing, permittedLines));
    const format = FORMATS[options.format];
    const header = (options.excel ? "\uFEFF" : "") + format.header;
    stream = streamOf(holdBackLastField(header, writeLines(snapshot, fetch, format)), snapshot);
    return stream;
  } finally {
    signal?.removeEventListener("abort", stop);
    if (!stream) await snapshot.close();
  }
}

async function linesOfOrderNumber(snapshot: Snapshot, number: string, scope?: SQL): Promise<SQL | undefined> {
  // No stored number has a NUL character, and PostgreSQL would refuse a parameter with one.
  if (number.includes("\0")) return undefined;
  const [order] = await snapshot.rows<[id: string]>(findOrder(number, scope));
  return order && linesOfOrder(order[0]);
}

/**
 * Holds back each batch's last field until the next batch or the end has come. Output that stops
 * early, for whatever reason, therefore stops inside a row, and does not parse as a whole file.
 */
async function* holdBackLastField(header: string, batches: AsyncIterable<string>): AsyncGenerator<string> {
  let held = header;
  for await (const batch of batches) {
    const cut = batch.lastIndexOf(",");
    yield held + batch.slice(0, cut);
    held = batch.slice(cut);
  }
  if (held) yield held;
}

/** Destroying this stream stops a read that is under way. `Readable.from` would wait for that read to end. */
function streamOf(chunks: AsyncIterator<string>, snapshot: Snapshot): Readable {
  return new Readable({
    read() {
      chunks.next().then(
        (chunk) => this.push(chunk.done ? null : chunk.value),
        (error: Error) => this.destroy(error),
      );
    },
    destroy(error, done) {
      snapshot.close().then(() => done(error), done);
    },
  });
}
