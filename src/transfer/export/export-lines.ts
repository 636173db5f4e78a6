import { Readable } from "node:stream";
import type { SQL } from "drizzle-orm";
import { Snapshot } from "../../connection/index.js";
import type { Database } from "../../db/connect.js";
import { csv } from "./csv.js";
import { ndjson } from "./ndjson.js";
import { declareLines, findOrder, linesOfOrder, linesOfOrders, planFor, type Listing } from "./statements.js";
import { writeLines } from "./write-lines.js";

export type ExportFormat = "csv" | "ndjson";

export interface ExportOptions {
  readonly format: ExportFormat;
  /** Starts with a byte-order mark, without which Excel misreads accents. */
  readonly excel?: boolean;
  /** Absent: every line, by key. */
  readonly listing?: Listing;
  /** Absent: every order in scope. */
  readonly orderNumber?: string;
  /** A condition on the `orders` table. */
  readonly scope?: SQL;
  /** How long to wait for a connection, and for each answer from the database. */
  readonly patienceMs?: number;
  /** Stops the statements that come before there is a stream to destroy. */
  readonly signal?: AbortSignal;
}

const FORMATS = { csv, ndjson };
const PATIENCE_MS = 30_000;

/**
 * Order lines from one snapshot, or undefined when `orderNumber` names no order in scope.
 * The stream holds a connection until it ends, fails or is destroyed.
 */
export async function exportLines(db: Database, options: ExportOptions): Promise<Readable | undefined> {
  const { listing = { of: "lines" }, orderNumber, scope, patienceMs = PATIENCE_MS, signal } = options;
  const snapshot = await Snapshot.open(db, { patienceMs });
  const stop = (): void => void snapshot.close();
  signal?.addEventListener("abort", stop);
  let stream: Readable | undefined;
  try {
    await snapshot.rows(planFor(listing));
    const within =
      orderNumber === undefined ? linesOfOrders(scope) : await linesOfNumber(snapshot, orderNumber, scope);
    if (!within && orderNumber !== undefined) return undefined;
    await snapshot.rows(declareLines(listing, within));
    const format = FORMATS[options.format];
    const header = (options.excel ? "\uFEFF" : "") + format.header;
    stream = streamOf(unfinishedUntilDone(header, writeLines(snapshot, format)), snapshot);
    return stream;
  } finally {
    signal?.removeEventListener("abort", stop);
    if (!stream) await snapshot.close();
  }
}

async function linesOfNumber(snapshot: Snapshot, number: string, scope?: SQL): Promise<SQL | undefined> {
  // PostgreSQL would refuse the parameter, and no stored number has one.
  if (number.includes("\0")) return undefined;
  const [order] = await snapshot.rows<[id: string]>(findOrder(number, scope));
  return order && linesOfOrder(order[0]);
}

/**
 * Keeps each batch's last field back until the next batch or the end has come. Output that stops
 * early, for whatever reason, therefore stops inside a row, and does not parse as a whole file.
 */
async function* unfinishedUntilDone(header: string, batches: AsyncIterable<string>): AsyncGenerator<string> {
  let held = header;
  for await (const batch of batches) {
    const cut = batch.lastIndexOf(",");
    yield held + batch.slice(0, cut);
    held = batch.slice(cut);
  }
  if (held) yield held;
}

/** Not `Readable.from`, whose clean-up waits for the pending read where this one stops it. */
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
