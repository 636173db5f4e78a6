import { readSync } from "node:fs";
import type { FileHandle } from "node:fs/promises";
import { LRUCache } from "lru-cache";
import { detached } from "../../values/text.js";
import { spool } from "../source.js";
import type { Archive } from "./archive.js";

const PER_BLOCK = 16;
const CACHED_BYTES = 2 ** 22;
/** A spreadsheet keeps no more of a cell, and it is more than any field takes. Many cells can name one text. */
const LONGEST_CELL = 32_767;

/** The text of a string or a cell, which may come in runs, and have a pronunciation guide beside it. */
export class TextGatherer {
  #text = "";
  #isText = false;
  #isGuide = false;

  open(name: string): void {
    if (name === "rPh") this.#isGuide = true;
    this.#isText = (name === "t" || name === "v") && !this.#isGuide;
  }

  text(text: string): void {
    if (!this.#isText) return;
    this.#text += text;
    if (this.#text.length > LONGEST_CELL) this.#text = detached(this.#text.slice(0, LONGEST_CELL));
  }

  close(name: string): void {
    if (name === "rPh") this.#isGuide = false;
    this.#isText = false;
  }

  take(): string {
    const text = this.#text;
    this.#text = "";
    // A character that XML cannot hold is written as _x000D_.
    return text.includes("_x")
      ? text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
      : text;
  }
}

/** A workbook's cells name their text by its place in one list. It waits in a file, since it grows with the rows. */
export async function readSharedStrings(
  archive: Archive,
  part: string,
  toClose: FileHandle[],
): Promise<(index: number) => string | undefined> {
  const gatherer = new TextGatherer();
  const strings: string[] = [];
  const starts = [0];

  function takeBlock(): string {
    const block = JSON.stringify(strings.splice(0, PER_BLOCK));
    starts.push((starts.at(-1) ?? 0) + Buffer.byteLength(block));
    return block;
  }

  async function* blocks(): AsyncGenerator<string> {
    const pieces = archive.stream(part, {
      open: (name) => gatherer.open(name),
      text: (text) => gatherer.text(text),
      close: (name) => (name === "si" ? strings.push(gatherer.take()) : gatherer.close(name)),
    });
    while (!(await pieces.next()).done) {
      yield Array.from({ length: Math.floor(strings.length / PER_BLOCK) }, takeBlock).join("");
    }
    yield takeBlock();
  }

  const file = await spool(blocks());
  toClose.push(file);
  const cache = new LRUCache<number, string[]>({ maxSize: CACHED_BYTES });

  function load(block: number): string[] {
    const [start, end] = [starts[block], starts[block + 1]];
    if (start === undefined || end === undefined) return [];
    const bytes = Buffer.allocUnsafe(end - start);
    readSync(file.fd, bytes, 0, bytes.length, start);
    const loaded = JSON.parse(bytes.toString()) as string[];
    cache.set(block, loaded, { size: bytes.length });
    return loaded;
  }

  return (index) => {
    const block = Math.floor(index / PER_BLOCK);
    return (cache.get(block) ?? load(block))[index % PER_BLOCK];
  };
}
