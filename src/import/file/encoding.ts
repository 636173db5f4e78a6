import iconv from "iconv-lite";
import { errorCode } from "../../db/failure.js";
import { BadInput, shown } from "../refusal.js";
import { refuseBinary, refuseOtherFormats } from "./other-formats.js";
import { headOf, type Source } from "./source.js";

const UTF_8 = "UTF-8";

const BYTE_ORDER_MARKS = [
  ["efbbbf", UTF_8],
  ["fffe0000", "UTF-32LE"],
  ["0000feff", "UTF-32BE"],
  ["fffe", "UTF-16LE"],
  ["feff", "UTF-16BE"],
] as const;

/** A byte-order mark decides, then `given`, then the bytes of the whole file. Undefined: some code page. */
export async function detectEncoding(source: Source, given: string | undefined): Promise<string | undefined> {
  if (given !== undefined && !iconv.encodingExists(given)) {
    throw new BadInput(`--encoding ${shown(given)} is unknown. Use a name such as utf-8 or windows-1252.`);
  }
  const head = await headOf(source);
  if (head.length === 0) throw new BadInput("It is empty.");
  refuseOtherFormats(head);

  const named = marked(head) ?? given ?? unmarkedUtf16(head);
  refuseBinary(iconv.decode(head, named ?? UTF_8));
  if (named === undefined) return (await isUtf8(source)) ? UTF_8 : undefined;

  // In UTF-8, the replacement character may be the file's own.
  if (!(/^utf-?8$/i.test(named) && (await isUtf8(source)))) {
    const damage = await findDamage(source, named);
    if (damage) throw new BadInput(`${damage} is not valid ${named}. Mend it, or name another --encoding.`);
  }
  return named;
}

export async function* decode(chunks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding);
  for await (const chunk of chunks) yield decoder.write(chunk);
  const rest = decoder.end();
  if (rest) yield rest;
}

export function countLineBreaks(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === "\n" || (text[at] === "\r" && text[at + 1] !== "\n")) count++;
  }
  return count;
}

function marked(head: Buffer): string | undefined {
  const start = head.toString("hex", 0, 4);
  return BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
}

/** A header is mostly ASCII, which in UTF-16 leaves every other byte zero. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const start = head.toString("latin1", 0, 200);
  const run = /(?:[ -~]\0){6}/.exec(start);
  if (!run) return undefined;
  return run.index % 2 === 0 ? "UTF-16LE" : "UTF-16BE";
}

async function isUtf8(source: Source): Promise<boolean> {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  try {
    for await (const chunk of source.chunks()) decoder.decode(chunk, { stream: true });
    decoder.decode();
    return true;
  } catch (error) {
    if (errorCode(error) === "ERR_ENCODING_INVALID_ENCODED_DATA") return false;
    throw error;
  }
}

/** The line of the first bytes that `encoding` cannot read and the text around them, worded to start a sentence. */
async function findDamage(source: Source, encoding: string): Promise<string | undefined> {
  let line = 1;
  let endedInReturn = false;
  for await (const text of decode(source.chunks(), encoding)) {
    if (endedInReturn && text.startsWith("\n")) line--;
    const at = text.indexOf("\uFFFD");
    line += countLineBreaks(at < 0 ? text : text.slice(0, at));
    if (at >= 0) return `Line ${line}: ${shown(text.slice(Math.max(0, at - 15), at + 15))}`;
    endedInReturn = text.endsWith("\r");
  }
  return undefined;
}
