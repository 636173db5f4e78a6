import type { ImportOptions } from "../options.js";
import { ASSUMED_CODE_PAGE, whileWestern } from "./code-page.js";
import { decode, detectEncoding } from "./encoding.js";
import { findHeader, type Header } from "./header.js";
import { readRows, type Row } from "./rows.js";
import type { Source } from "./source.js";

/** A file whose encoding, delimiter and columns are known. */
export interface Table {
  readonly encoding: string;
  readonly encodingIsAssumed: boolean;
  readonly header: Header;
  /** Reads from the top on each call, reporting the share of the file that is done. */
  rows(onProgress?: (done: number) => void): AsyncGenerator<Row[]>;
}

export async function openTable(source: Source, options: ImportOptions): Promise<Table> {
  const known = await detectEncoding(source, options.encoding);
  const encoding = known ?? ASSUMED_CODE_PAGE;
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

  function rows(onProgress?: (done: number) => void): AsyncGenerator<Row[]> {
    const batches = readRows(decode(watched(onProgress), encoding), header);
    return known ? batches : whileWestern(batches, header.columns);
  }
  return { encoding, encodingIsAssumed: !known, header, rows };
}
