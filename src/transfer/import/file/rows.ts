import { CsvError, Parser } from "csv-parse";
import { Refusal } from "../refusal.js";
import { countLineBreaks } from "./encoding.js";
import { LINE_ENDS, type Header } from "./header.js";

export interface Row {
  /** The line of the file on which it starts. */
  readonly line: number;
  readonly cells: readonly string[];
}

/** Bounds the time and memory that an unclosed quote or an endless field can take. */
export const MAX_ROW_MIB = 4;

/** The rows below the header, a batch for each chunk of text. Empty rows and repeats of the header are left out. */
export async function* readRows(chunks: AsyncIterable<string>, header: Header): AsyncGenerator<Row[]> {
  const parser = new RowParser(header);
  let toSkip = header.offset;
  for await (const chunk of chunks) {
    yield* parser.feed(chunk.slice(toSkip));
    toSkip = 0;
  }
  yield* parser.feed(undefined);
}

/** Takes records as they are pushed: a stream would hand them over one by one, and drop the last on an error. */
class RowParser extends Parser {
  #rows: Row[] = [];
  #line: number;
  #rowBytes = 0;
  #refusal: Refusal | undefined;

  constructor(private readonly header: Header) {
    // Other programs leave the quote in `12" ruler` bare, and pad their cells.
    const lenient = !header.columns.isExport;
    super({
      delimiter: header.delimiter,
      record_delimiter: LINE_ENDS,
      relax_column_count: true,
      relax_quotes: lenient,
      trim: lenient,
    });
    this.#line = header.line;
    // `feed` gets the error from its callback.
    this.on("error", () => {});
  }

  /** Yields the rows that `text` completes, then throws if it could go no further. Undefined ends the file. */
  async *feed(text: string | undefined): AsyncGenerator<Row[]> {
    const error = await new Promise<Error | null | void>((done) =>
      text === undefined ? this.end(done) : this.write(text, done),
    );
    yield this.#rows.splice(0);
    if (this.#refusal) throw this.#refusal;
    if (error) throw error instanceof CsvError ? this.#unclosedQuote() : error;
    if (this.#rowBytes > MAX_ROW_MIB * 2 ** 20) {
      throw new Refusal(
        `Line ${this.#line}: the row is over the limit of ${MAX_ROW_MIB} MiB. Look for an unclosed quote.`,
      );
    }
    this.#rowBytes += Buffer.byteLength(text ?? "");
  }

  override push(cells: string[] | null): boolean {
    if (cells === null) return super.push(null);
    const broken = cells.filter((cell) => cell.includes("\n") || cell.includes("\r"));
    if (broken.some((cell) => this.#swallowedRow(cell))) this.#refusal ??= this.#unclosedQuote();
    const isHeader = this.header.columns.names.every((name, at) => cells[at]?.trim() === name);
    if (!this.#refusal && !isHeader && cells.some((cell) => cell.trim()))
      this.#rows.push({ line: this.#line, cells });
    this.#line += broken.reduce((lines, cell) => lines + countLineBreaks(cell), 1);
    this.#rowBytes = 0;
    return true;
  }

  /** With relaxed quotes, an unclosed one runs on to the next quote in the file and keeps its opening mark. */
  #swallowedRow(cell: string): boolean {
    const { delimiter, columns } = this.header;
    return (
      !columns.isExport && cell.startsWith('"') && cell.split(delimiter).length >= columns.names.length / 2
    );
  }

  #unclosedQuote(): Refusal {
    const advice = 'Close it, or write a quote inside a quoted value as "".';
    return new Refusal(`Line ${this.#line}: a quote is not closed where it should be. ${advice}`);
  }
}
