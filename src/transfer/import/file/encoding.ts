import iconv from "iconv-lite";
import { Refusal, shown } from "../refusal.js";
import { refuseBinary, refuseOtherFormats } from "./other-formats.js";
import type { Source } from "./source.js";

export const UTF_8 = "UTF-8";
export const WINDOWS_1252 = "Windows-1252";

const BYTE_ORDER_MARKS = [
  ["efbbbf", UTF_8],
  ["fffe0000", "UTF-32LE"],
  ["0000feff", "UTF-32BE"],
  ["fffe", "UTF-16LE"],
  ["feff", "UTF-16BE"],
] as const;

/** What other encodings look like when they are read as Windows-1252. */
const NOT_WESTERN = new RegExp(
  [
    "\uFFFD", // a byte that it leaves undefined
    "[ÂÃ][\u00A0-¿]|â€", // UTF-8 among other bytes
    "[À-ÿ]{4}", // a word in another alphabet
    "[ƒ‡ˆ]|[a-z][‚„†ŽŸ]|[a-z][”‰‹¡¢£¤¥³¹¿][a-z]", // the accented letters of DOS, Mac Roman and Windows-1250
  ].join("|"),
);

const NAME_IT =
  "Name its encoding with --encoding, such as windows-1252, windows-1250, macintosh or shift_jis.";

/** A byte-order mark decides, then `given`, then the bytes of the whole file. */
export async function detectEncoding(source: Source, given: string | undefined): Promise<string> {
  if (given !== undefined && !iconv.encodingExists(given)) {
    throw new Error(`--encoding ${shown(given)} is unknown. Use a name such as utf-8 or windows-1252.`);
  }
  const first = await source.chunks().next();
  if (first.done) throw new Refusal("It is empty.");
  const head = first.value;
  refuseOtherFormats(head);

  const named = marked(head) ?? given ?? unmarkedUtf16(head);
  refuseBinary(iconv.decode(head, named ?? UTF_8));
  if (named === undefined) return (await isUtf8(source)) ? UTF_8 : windows1252(source);

  // In UTF-8, the replacement character may be the file's own.
  if (!(/^utf-?8$/i.test(named) && (await isUtf8(source)))) {
    const damage = await search(source, named, /\uFFFD/);
    if (damage) throw new Refusal(`${damage} is not valid ${named}. Mend it, or name another --encoding.`);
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
  return text.match(/\r\n?|\n/g)?.length ?? 0;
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
    if (error instanceof TypeError) return false;
    throw error;
  }
}

async function windows1252(source: Source): Promise<string> {
  const doubt = await search(source, WINDOWS_1252, NOT_WESTERN);
  if (doubt) throw new Refusal(`${doubt} is not UTF-8 and does not look like Windows-1252. ${NAME_IT}`);
  return WINDOWS_1252;
}

/** The line of the first match and the text around it, worded to start a sentence. */
async function search(source: Source, encoding: string, pattern: RegExp): Promise<string | undefined> {
  let line = 1;
  let endedInReturn = false;
  for await (const text of decode(source.chunks(), encoding)) {
    if (endedInReturn && text.startsWith("\n")) line--;
    const at = text.search(pattern);
    line += countLineBreaks(at < 0 ? text : text.slice(0, at));
    if (at >= 0) return `Line ${line}: ${shown(text.slice(Math.max(0, at - 15), at + 15))}`;
    endedInReturn = text.endsWith("\r");
  }
  return undefined;
}
