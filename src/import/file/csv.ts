import { finished } from "node:stream/promises";
import { TextDecoder } from "node:util";
import { CsvError, parse } from "csv-parse";
import { parse as parseText } from "csv-parse/sync";
import type { ImportOptions } from "../options.js";
import { answers, BadInput, shown, type Question } from "../refusal.js";
import { headOf, SAVE_AS, type Source } from "./source.js";
import { findHeader, LINES_SEARCHED, LONGEST_HEADER, MAX_ROW_MIB } from "./table.js";
import type { Header, Row, Table } from "./table.js";

const DELIMITERS: Record<string, string> = { ",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars" };
const LINE_ENDS = ["\r\n", "\n", "\r"];
const BYTE_ORDER_MARKS = { efbbbf: "UTF-8", fffe: "UTF-16LE", feff: "UTF-16BE" };
const UNCLOSED = "a quote is not closed where it should be";
const QUOTES = {
  none: "the file does not quote its cells",
  backslash: "a backslash escapes a quote",
  double: "it is ordinary CSV, and means what it says",
};
const CONVERT = "Import reads CSV and .xlsx, so get or save the orders as one of those.";

/** Tried in order on a file's first bytes, read as Latin-1. */
const OTHER_FORMATS: readonly (readonly [RegExp, string])[] = [
  /* eslint-disable no-control-regex -- these are binary signatures */
  [/^(PK\x03\x04|\x1F\x8B)/, "It is an archive inside a gzip file. Unpack it first."],
  [/^\xD0\xCF\x11\xE0/, `It is an old Excel workbook (.xls), or one with a password. ${SAVE_AS}`],
  /* eslint-enable no-control-regex */
  [/^%PDF-/, `It is a PDF document. ${CONVERT}`],
  [/^(PAR1|SQLite format 3)/, `It is a Parquet file or an SQLite database. ${CONVERT}`],
  [/^(\xEF\xBB\xBF)?\s*<(\?xml|!doctype|html|table)/i, `It is HTML or XML, not CSV. ${SAVE_AS}`],
  [/^(\xEF\xBB\xBF)?\s*(\[\s*)?\{\s*"/, `It is JSON. ${CONVERT}`],
];

/** `offset` counts the characters up to the end of the header, and `lastLine` is the line on which it ends. */
type Candidate = Row & { readonly delimiter: string; readonly offset: number; readonly lastLine: number };

export async function openCsv(name: string, source: Source, options: ImportOptions): Promise<Table> {
  const start = await headOf(source);
  const [, otherFormat] = OTHER_FORMATS.find(([signature]) => signature.test(start.toString("latin1"))) ?? [];
  if (otherFormat) throw new BadInput(otherFormat);
  const [, marked] =
    Object.entries(BYTE_ORDER_MARKS).find(([mark]) => start.toString("hex", 0, 3).startsWith(mark)) ?? [];
  const encoding = marked ?? options.encoding ?? "UTF-8";

  let head = "";
  const blank = { characters: 0, lines: 0 };
  for await (const text of decode(source(), encoding)) {
    const [lines = ""] = /^\s*(?:\n|\r(?=[^\n]))/.exec((head += text)) ?? [];
    blank.characters += lines.length;
    blank.lines += countLineBreaks(lines);
    if ((head = head.slice(lines.length)).length >= LONGEST_HEADER) break;
  }
  if (head.slice(0, 20).includes("\0")) throw undecodable(head.slice(0, 20), encoding);
  const header = findHeader(candidates(head, blank), options);
  if (!header) throw new BadInput(head.trim() ? "It has no header that names its columns." : "It is empty.");
  const { delimiter, line } = header;
  return {
    name,
    format: `${encoding}, ${DELIMITERS[delimiter] ?? shown(delimiter)}, header on line ${line}`,
    header,
    delimiter,
    rows: (onProgress) => readRows(decode(source(onProgress), encoding), header, options),
  };
}

async function* decode(chunks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<string> {
  let last: Buffer | undefined;
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    for await (last of chunks) yield decoder.decode(last, { stream: true });
    yield decoder.decode();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ERR_ENCODING_NOT_SUPPORTED")
      throw new BadInput(`--encoding ${shown(encoding)} is unknown. Use a name such as windows-1252.`);
    if (code !== "ERR_ENCODING_INVALID_ENCODED_DATA") throw error;
    const [example = ""] =
      /[^\uFFFD\n]{1,25}\uFFFD.{0,25}/.exec(new TextDecoder(encoding).decode(last)) ?? [];
    throw undecodable(example, encoding);
  }
}

function undecodable(example: string, encoding: string): BadInput {
  const others = ["windows-1250", "windows-1251", "macintosh", "shift_jis", "utf-16le", "utf-16be"];
  return new BadInput({
    cause: `It is not ${encoding} text, as in ${shown(example)}.`,
    example,
    answers: answers("encoding", "windows-1252", ...others),
    advice: `Pass --encoding windows-1252, which most spreadsheets write, or another, such as ${others.join(", ")}.`,
  });
}

/** Each of the first lines, under each delimiter. `blank` is what stood above them. */
function* candidates(head: string, blank: { characters: number; lines: number }): Generator<Candidate> {
  const declared = /^"?sep=(.)/i.exec(head)?.[1];
  const lines = [...head.matchAll(/[^\r\n]*(?:\r\n?|\n|$)/g)];
  for (const [above, { index, 0: text }] of lines.slice(0, LINES_SEARCHED).entries()) {
    for (const delimiter of !text.trim() ? [] : declared ? [declared] : Object.keys(DELIMITERS)) {
      const cells = firstRow(head.slice(index), delimiter);
      const last = above + countLineBreaks(cells.join());
      const offset = blank.characters + (lines[last + 1]?.index ?? head.length);
      yield { cells, delimiter, offset, line: blank.lines + above + 1, lastLine: blank.lines + last + 1 };
    }
  }
}

function firstRow(text: string, delimiter: string): string[] {
  try {
    const options = { delimiter, record_delimiter: LINE_ENDS, relax_quotes: true, trim: true, to: 1 };
    return parseText(text, options)[0] ?? [];
  } catch (error) {
    if (error instanceof CsvError) return [];
    throw error;
  }
}

/** A batch for each chunk of text. */
async function* readRows(
  chunks: AsyncIterable<string>,
  { delimiter, offset, lastLine, columns: { names, profile } }: Candidate & Header,
  options: ImportOptions,
): AsyncGenerator<Row[]> {
  const quotes = options.quotes ?? (profile?.neverQuotes && delimiter === "\t" ? "none" : "double");
  const isTidied = !profile?.isExact;
  const parser = parse({
    delimiter,
    record_delimiter: LINE_ENDS,
    quote: quotes !== "none",
    escape: quotes === "backslash" ? "\\" : '"',
    // Other programs leave the quote in `12" ruler` bare, and pad their cells.
    relax_quotes: isTidied,
    // Trimming on the right too would refuse `"Retro" mug`.
    ltrim: isTidied,
    relax_column_count: true,
    skip_empty_lines: true,
  });
  const rows: Row[] = [];
  let doubt: Question | undefined;
  /** All lines so far, but for the empty ones, which the parser counts. */
  let filledLines = lastLine;
  const nextLine = (): number => filledLines + parser.info.empty_lines + 1;
  parser.on("data", (cells: string[]) => {
    const line = nextLine();
    const isPlain = !cells.some((cell) => cell && /["\r\n]/.test(cell));
    filledLines += isPlain ? 1 : 1 + countLineBreaks(cells.join());
    if (!isPlain && isTidied) {
      if (!options.quotes && quotes === "double") doubt ??= misquoted(line, cells, delimiter, names.length);
      cells = cells.map((cell) => unquoted(cell, quotes === "none"));
    }
    if (!doubt && cells.some(Boolean)) rows.push({ line, cells });
  });
  // `feed` gets the error from its callback.
  parser.on("error", () => {});

  let rowSize = 0;

  /** Yields the rows that `text` completes, then throws if it could go no further. Undefined ends the file. */
  async function* feed(text?: string): AsyncGenerator<Row[]> {
    const before = nextLine();
    const error = await (text === undefined
      ? finished(parser.end()).catch((failure: Error) => failure)
      : new Promise<Error | null | undefined>((done) => parser.write(text, done)));
    yield rows.splice(0);
    if (doubt) throw new BadInput(doubt);
    if (error instanceof CsvError)
      throw new BadInput(aboutQuotes(nextLine(), UNCLOSED, '"', "none", "backslash"));
    if (error) throw error;
    // The parser's own limit does not count delimiters.
    rowSize = nextLine() === before ? rowSize + (text?.length ?? 0) : 0;
    const advice = "Look for an unclosed quote.";
    if (rowSize > MAX_ROW_MIB * 2 ** 20)
      throw new BadInput(`Line ${before}: the row is over the limit of ${MAX_ROW_MIB} MiB. ${advice}`);
  }

  let [toSkip, isBetweenRows] = [offset, false];
  for await (const chunk of chunks) {
    const [text, before] = [chunk.slice(toSkip), nextLine()];
    toSkip = Math.max(0, toSkip - chunk.length);
    // A spreadsheet may save a million empty rows. Once the parser is among them, they are only counted.
    const isEmpty = /^[,;|\s]/.test(text) && !/\S/.test(text.replaceAll(delimiter, ""));
    const run =
      isEmpty && isBetweenRows ? text.slice(text.indexOf("\n") + 1, text.lastIndexOf("\n") + 1) : "";
    filledLines += countLineBreaks(run);
    yield* feed(run ? text.slice(0, text.indexOf("\n") + 1) + text.slice(text.lastIndexOf("\n") + 1) : text);
    isBetweenRows = isEmpty && nextLine() > before;
  }
  yield* feed();
}

/** The parser keeps the quotes of a padded value. A spreadsheet adds them to a file that had none. */
function unquoted(cell: string, isUnparsed: boolean): string {
  if (cell[0] !== '"') return cell;
  if (!isUnparsed) return /^"(.*)"[ \t]+$/s.exec(cell)?.[1] ?? cell;
  return /^"((?:[^"]|"")*)"$/.exec(cell.slice(0, LONGEST_HEADER))?.[1]?.replaceAll('""', '"') ?? cell;
}

/** With relaxed quotes, the parser passes over a backslash before one, and takes the rows between two for one value. */
function misquoted(
  line: number,
  cells: readonly string[],
  delimiter: string,
  width: number,
): Question | undefined {
  const escaped = cells.find((cell) => cell[0] === '"' && cell.includes('\\"'));
  if (escaped)
    return aboutQuotes(
      line,
      "a quote has a backslash before it, as PHP writes it",
      escaped,
      "backslash",
      "double",
    );
  const lines = cells.join(delimiter).split(/[\r\n]/);
  const isRow = (text = ""): boolean => text.split(delimiter, width).length === width;
  if (lines.length === 1 || !isRow(lines[0]) || !isRow(lines.at(-1))) return undefined;
  return aboutQuotes(line, UNCLOSED, lines[0] ?? "", "none", "double");
}

function aboutQuotes(line: number, fault: string, text: string, ...ways: (keyof typeof QUOTES)[]): Question {
  const answers = ways.map((value) => ({ option: "quotes", value, meaning: QUOTES[value] }));
  return { cause: `Line ${line}: ${fault}.`, example: text.slice(0, 60), answers };
}

function countLineBreaks(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}
