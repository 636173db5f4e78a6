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

const QUOTE_ADVICE = 'Close the quote, or write a quote inside a quoted value as "".';

/** The rows below the header, a batch for each chunk of text. Empty rows and repeats of the header are left out. */
export async function* readRows(chunks: AsyncIterable<string>, header: Header): AsyncGenerator<Row[]> {
  const { names, isExport } = header.columns;
  let batch: Row[] = [];
  let line = header.line;
  let rowBytes = 0;

  const parser = new Parser({
    delimiter: header.delimiter,
    record_delimiter: LINE_ENDS,
    relax_column_count: true,
    // Other programs leave the quote in `12" ruler` bare, and pad their cells.
    relax_quotes: !isExport,
    trim: !isExport,
    on_record(cells: string[]) {
      const broken = cells.filter((cell) => cell.includes("\n") || cell.includes("\r"));
      if (!isExport && broken.some((cell) => swallowedRow(cell, header))) throw unclosedQuote(line);
      const isHeader = names.every((name, at) => cells[at]?.replace(/^\uFEFF/, "").trim() === name);
      if (!isHeader && cells.some((cell) => cell.trim())) batch.push({ line, cells });
      line += broken.reduce((lines, cell) => lines + countLineBreaks(cell), 1);
      rowBytes = 0;
      return null;
    },
  });
  // Errors are taken from the callbacks below.
  parser.on("error", () => {});

  async function* feed(text: string | undefined): AsyncGenerator<Row[]> {
    const error = await new Promise<Error | null | void>((done) =>
      text === undefined ? parser.end(done) : parser.write(text, done),
    );
    yield batch;
    batch = [];
    if (error) throw error instanceof CsvError ? unclosedQuote(line) : error;
  }

  let toSkip = header.offset;
  for await (const chunk of chunks) {
    yield* feed(chunk.slice(toSkip));
    toSkip = 0;
    if (rowBytes > MAX_ROW_MIB * 2 ** 20) {
      throw new Refusal(
        `Line ${line}: the row is over the limit of ${MAX_ROW_MIB} MiB. Look for an unclosed quote.`,
      );
    }
    rowBytes += Buffer.byteLength(chunk);
  }
  yield* feed(undefined);
}

/** With relaxed quotes, an unclosed one runs on to the next quote in the file and keeps its opening mark. */
function swallowedRow(cell: string, { delimiter, columns }: Header): boolean {
  return cell.startsWith('"') && cell.split(delimiter).length >= columns.names.length / 2;
}

function unclosedQuote(line: number): Refusal {
  return new Refusal(`Line ${line}: a quoted value is not closed where it should be. ${QUOTE_ADVICE}`);
}
