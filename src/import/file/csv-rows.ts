import { CsvError, Parser } from "csv-parse";
import { BadInput } from "../refusal.js";
import { countLineBreaks } from "./encoding.js";
import type { Header } from "./header.js";
import { MAX_ROW_MIB, type Row } from "./table.js";

export interface CsvHeader extends Header {
  readonly delimiter: string;
  /** The characters before it. */
  readonly offset: number;
}

export const LINE_ENDS = ["\r\n", "\n", "\r"];

/** The header and the rows below it, a batch for each chunk of text. */
export async function* readRows(chunks: AsyncIterable<string>, header: CsvHeader): AsyncGenerator<Row[]> {
  const parser = new RowParser(header);
  let toSkip = header.offset;
  for await (const chunk of chunks) {
    yield* parser.feed(chunk.slice(toSkip));
    toSkip = Math.max(0, toSkip - chunk.length);
  }
  yield* parser.feed(undefined);
}

type ParseError = Error | null | undefined;

/** Takes records as they are pushed: a stream would hand them over one by one, and drop the last on an error. */
class RowParser extends Parser {
  readonly #emptyRows: RegExp;
  #rows: Row[] = [];
  #line: number;
  #rowBytes = 0;
  #problem: BadInput | undefined;

  constructor(private readonly header: CsvHeader) {
    // Other programs leave the quote in `12" ruler` bare, and pad their cells.
    const lenient = !header.columns.profile?.isExact;
    super({
      delimiter: header.delimiter,
      record_delimiter: LINE_ENDS,
      relax_column_count: true,
      relax_quotes: lenient,
      // Trimming on the right too would refuse `"Retro" mug`.
      ltrim: lenient,
    });
    const delimiter = `\\u${header.delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
    const emptyRow = String.raw`(?:(?:[ \t${delimiter}]|"")*(?:\r?\n|\r(?=[^\n])))`;
    this.#emptyRows = new RegExp(
      String.raw`((?:\n|\r(?!\n))${emptyRow}{4})(${emptyRow}{2})${emptyRow}{8,}`,
      "g",
    );
    this.#line = header.line;
    // `feed` gets the error from its callback.
    this.on("error", () => {});
  }

  /** Yields the rows that `text` completes, then throws if it could go no further. Undefined ends the file. */
  async *feed(text: string | undefined): AsyncGenerator<Row[]> {
    const error = await (text === undefined ? this.#parse(text) : this.#parseSkippingEmptyRows(text));
    yield this.#rows.splice(0);
    if (this.#problem) throw this.#problem;
    if (error) throw error instanceof CsvError ? this.#unclosedQuote() : error;
    if (this.#rowBytes > MAX_ROW_MIB * 2 ** 20) {
      throw new BadInput(
        `Line ${this.#line}: the row is over the limit of ${MAX_ROW_MIB} MiB. Look for an unclosed quote.`,
      );
    }
    this.#rowBytes += Buffer.byteLength(text ?? "");
  }

  /** The parser takes far longer over an empty row than over its few bytes, so runs of them are only counted. */
  async #parseSkippingEmptyRows(text: string): Promise<ParseError> {
    let from = 0;
    for (const { 0: run, 1: first = "", 2: second = "", index } of text.matchAll(this.#emptyRows)) {
      // The first rows take the parser past its look-ahead. If the next then give it no row, it is inside quotes.
      let error = await this.#parse(text.slice(from, index + first.length));
      const line = this.#line;
      error ??= await this.#parse(second);
      if (error) return error;
      from = index + first.length + second.length;
      if (this.#line === line) continue;
      this.#line += countLineBreaks(text.slice(from, index + run.length));
      from = index + run.length;
    }
    return this.#parse(text.slice(from));
  }

  #parse(text: string | undefined): Promise<ParseError> {
    return new Promise((done) =>
      text === undefined ? this.end((error?: Error) => done(error)) : this.write(text, done),
    );
  }

  override push(cells: string[] | null): boolean {
    if (cells === null) return super.push(null);
    if (!this.header.columns.profile?.isExact) cells = cells.map(withoutPaddedQuotes);
    const broken = cells.filter((cell) => cell.includes("\n") || cell.includes("\r"));
    if (broken.some((cell) => this.#swallowedRow(cell))) this.#problem ??= this.#unclosedQuote();
    if (!this.#problem) this.#rows.push({ line: this.#line, cells });
    this.#line += broken.reduce((lines, cell) => lines + countLineBreaks(cell), 1);
    this.#rowBytes = 0;
    // The parser builds a costly error, only to drop it, for each row that is not as wide as its first.
    Reflect.set(this.info, "records", 0);
    return true;
  }

  /** With relaxed quotes, an unclosed one runs on to the next quote in the file and keeps its opening mark. */
  #swallowedRow(cell: string): boolean {
    const { delimiter, columns } = this.header;
    return (
      !columns.profile?.isExact &&
      cell.startsWith('"') &&
      cell.split(delimiter).length >= columns.names.length / 2
    );
  }

  #unclosedQuote(): BadInput {
    const advice = 'Close it, or write a quote inside a quoted value as "".';
    return new BadInput(`Line ${this.#line}: a quote is not closed where it should be. ${advice}`);
  }
}

/** The parser keeps the quotes of a value that has white space after its closing one. */
function withoutPaddedQuotes(cell: string): string {
  return cell[0] === '"' ? (/^"(.*)"[ \t]+$/s.exec(cell)?.[1] ?? cell) : cell;
}
