import type { ImportOptions } from "../options.js";
import { decode, detectEncoding } from "./encoding.js";
import { findHeader, type Header } from "./header.js";
import { readRows, type Row } from "./rows.js";
import type { Source } from "./source.js";

/** A file whose encoding, delimiter and columns are known. */
export interface Table {
  readonly encoding: string;
  readonly header: Header;
  /** Reads from the top on each call, reporting the share of the file that is done. */
  rows(onProgress?: (done: number) => void): AsyncGenerator<Row[]>;
}

export async function openTable(source: Source, options: ImportOptions): Promise<Table> {
  const encoding = await detectEncoding(source, options.encoding);
  const head = await decode(source.chunks(), encoding).next();
  const header = findHeader(head.done ? "" : head.value, options.map ?? new Map());

  async function* watched(onProgress?: (done: number) => void): AsyncGenerator<Buffer> {
    let bytes = 0;
    for await (const chunk of source.chunks()) {
      yield chunk;
      bytes += chunk.length;
      onProgress?.(bytes / source.size);
    }
  }
  return { encoding, header, rows: (onProgress) => readRows(decode(watched(onProgress), encoding), header) };
}
