import type { FileHandle } from "node:fs/promises";
import path from "node:path/posix";
import { unescape } from "node:querystring";
import { Readable } from "node:stream";
import { TextDecoder } from "node:util";
import { crc32 } from "node:zlib";
import { SaxesParser } from "saxes";
import yauzl, { type Entry, type ZipFile } from "yauzl";
import { BadInput } from "../../refusal.js";
import { bytesOf, MAX_UNPACKED_GIB } from "../source.js";
import { MAX_ROW_MIB } from "../table.js";

/** Elements go by their names without a prefix. */
export interface XmlHandler {
  open?(name: string, attributes: Readonly<Record<string, string>>): void;
  text?(text: string): void;
  close?(name: string): void;
}

/** A link from one part to another. */
export interface Relationship {
  readonly id: string;
  /** The last word of its type's address, which is the same in the standard's strict and transitional forms. */
  readonly type: string;
  readonly part: string;
}

const MOST_PARTS = 10_000;
const DEEPEST = 100;

/** The ZIP archive of XML parts that a workbook is. */
export class Archive {
  private constructor(
    private readonly zip: ZipFile,
    private readonly entries: ReadonlyMap<string, Entry>,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** Looks at the directory alone. The sizes there can be trusted: a part that outgrows its own fails. */
  static async open(handle: FileHandle, signal: AbortSignal | undefined): Promise<Archive> {
    const { size } = await handle.stat();
    const entries = new Map<string, Entry>();
    try {
      const zip = await yauzl.fromRandomAccessReaderPromise(new HandleReader(handle), size, {
        autoClose: false,
      });
      if (zip.entryCount > MOST_PARTS) throw new Error("it has too many parts");
      let unpacked = 0;
      for await (const entry of zip.eachEntry()) {
        entries.set(keyOf(entry.fileName), entry);
        unpacked += entry.uncompressedSize;
      }
      if (unpacked <= MAX_UNPACKED_GIB * 2 ** 30) return new Archive(zip, entries, signal);
    } catch (error) {
      throw damaged(error);
    }
    throw new BadInput(`It unpacks to more than the limit of ${MAX_UNPACKED_GIB} GiB. Save it as CSV.`);
  }

  has(part: string): boolean {
    return this.entries.has(keyOf(part));
  }

  /** The links from `part` to parts that exist. The package itself is the part "". */
  async relationshipsOf(part: string): Promise<Relationship[]> {
    const { dir, base } = path.parse(part);
    const list = path.join(dir, "_rels", `${base}.rels`);
    const found: Relationship[] = [];
    if (!this.has(list)) return found;
    await this.read(list, {
      open: (_, { Id = "", Type = "", Target = "" }) => {
        const target = path.resolve("/", dir, Target.replaceAll("\\", "/")).slice(1);
        if (this.has(target) && found.length < MOST_PARTS)
          found.push({ id: Id, type: path.basename(Type), part: target });
      },
    });
    return found;
  }

  /** Parses a whole part. */
  async read(part: string, handler: XmlHandler): Promise<void> {
    for await (const done of this.stream(part, handler)) void done;
  }

  /** Parses a part piece by piece, and after each yields the share that is done. */
  async *stream(part: string, handler: XmlHandler): AsyncGenerator<number> {
    // The parser gathers a whole text or tag before it reports it, and remembers every open element.
    const parser = new SaxesParser({ position: false, xmlns: false } as const);
    const local = (name: string): string => name.slice(name.indexOf(":") + 1);
    let [buffered, depth] = [0, 0];
    parser.on("opentag", ({ name, attributes }) => {
      if (++depth > DEEPEST) throw new Error("its elements nest too deeply");
      buffered = 0;
      handler.open?.(local(name), attributes);
    });
    parser.on("text", (text) => handler.text?.(text));
    parser.on("cdata", (text) => handler.text?.(text));
    parser.on("closetag", ({ name }) => {
      depth--;
      handler.close?.(local(name));
    });
    try {
      for await (const [text, done] of this.text(part)) {
        if ((buffered += text.length) > MAX_ROW_MIB * 2 ** 20)
          throw new BadInput(`A cell is over the limit of ${MAX_ROW_MIB} MiB.`);
        parser.write(text);
        yield done;
      }
      parser.close();
    } catch (error) {
      this.signal?.throwIfAborted();
      throw damaged(error);
    }
  }

  /** A part's text piece by piece, each with the share that is done. */
  async *text(part: string): AsyncGenerator<[text: string, done: number]> {
    const entry = this.entries.get(keyOf(part));
    let decoder: TextDecoder | undefined;
    let [bytes, checksum] = [0, 0];
    try {
      if (!entry) throw new Error(`it has no ${part}`);
      for await (const chunk of (await this.zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        this.signal?.throwIfAborted();
        checksum = crc32(chunk, checksum);
        decoder ??= new TextDecoder(encodingOf(chunk), { fatal: true });
        yield [decoder.decode(chunk, { stream: true }), (bytes += chunk.length) / entry.uncompressedSize];
      }
      if (checksum !== entry.crc32) throw new Error(`${part} fails its checksum`);
    } catch (error) {
      this.signal?.throwIfAborted();
      throw damaged(error);
    }
  }
}

export function isTrue(attribute: string | undefined): boolean {
  return attribute === "1" || attribute === "true";
}

/** Parts' names ignore case, and may be percent-encoded in a link, in the archive, or in both. */
function keyOf(part: string): string {
  return unescape(part).toLowerCase();
}

/** The standard allows UTF-8 and UTF-16. A part starts with a byte-order mark or with "<", and either shows which. */
function encodingOf(start: Buffer): string {
  const bytes = start.toString("hex", 0, 2);
  return /fffe|3c00/.test(bytes) ? "utf-16le" : /feff|003c/.test(bytes) ? "utf-16be" : "utf-8";
}

/** Leaves the file open, which yauzl's own reader would not. */
class HandleReader extends yauzl.RandomAccessReader {
  constructor(private readonly handle: FileHandle) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(bytesOf(this.handle, start, end), { objectMode: false });
  }
}

function damaged(error: unknown): unknown {
  if (error instanceof BadInput || !(error instanceof Error)) return error;
  const reason = error.message.replace(/\p{C}/gu, " ").slice(0, 100).replace(/\.$/, "");
  return new BadInput(`It is a workbook or ZIP archive that is damaged or cut short (${reason}).`);
}
