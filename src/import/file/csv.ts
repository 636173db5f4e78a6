import { CsvError, parse } from "csv-parse/sync";
import type { ImportOptions } from "../options.js";
import { BadInput, shown } from "../refusal.js";
import { ASSUMED_CODE_PAGE, whileWestern } from "./code-page.js";
import { LINE_ENDS, readRows } from "./csv-rows.js";
import { countLineBreaks, decode, detectEncoding } from "./encoding.js";
import { findHeader, LINES_SEARCHED } from "./header.js";
import type { Source } from "./source.js";
import type { Row, Table } from "./table.js";

const DELIMITERS: Record<string, string> = { ",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars" };
const HEAD_CHARACTERS = 16_000;

export async function openCsv(name: string, source: Source, options: ImportOptions): Promise<Table> {
  const known = await detectEncoding(source, options.encoding);
  const encoding = known ?? ASSUMED_CODE_PAGE;
  let head = "";
  const blank = { characters: 0, lines: 0 };
  for await (const text of decode(source.chunks(), encoding)) {
    const [lines = ""] = /^\s*(?:\n|\r(?=[^\n]))/.exec((head += text)) ?? [];
    blank.characters += lines.length;
    blank.lines += countLineBreaks(lines);
    if ((head = head.slice(lines.length)).length >= HEAD_CHARACTERS) break;
  }
  const header = findHeader(candidates(head, blank), options);
  if (!header) throw new BadInput("It is empty.");
  const { delimiter, line, columns } = header;
  return {
    name,
    format: `${encoding}, ${DELIMITERS[delimiter] ?? shown(delimiter)}, header on line ${line}`,
    header,
    delimiter,
    warning: known
      ? undefined
      : `It is not UTF-8, so it was read as ${encoding}. For another encoding, pass --encoding.`,
    rows(onProgress) {
      const batches = readRows(decode(source.chunks(onProgress), encoding), header);
      return known ? batches : whileWestern(batches, columns);
    },
  };
}

/** Each of the first lines, under each delimiter. `blank` is what stood above them. */
function* candidates(
  head: string,
  blank: { characters: number; lines: number },
): Generator<Row & { delimiter: string; offset: number }> {
  const declared = /^"?sep=(.)/i.exec(head)?.[1];
  const lines = [...head.matchAll(/[^\r\n]*(?:\r\n?|\n|$)/g)].slice(0, LINES_SEARCHED);
  for (const [above, { index: offset, 0: text }] of lines.entries()) {
    if (!text.trim()) continue;
    for (const delimiter of declared ? [declared] : Object.keys(DELIMITERS)) {
      yield {
        cells: firstRow(head.slice(offset), delimiter),
        delimiter,
        line: blank.lines + above + 1,
        offset: blank.characters + offset,
      };
    }
  }
}

function firstRow(text: string, delimiter: string): string[] {
  try {
    return (
      parse(text, { delimiter, record_delimiter: LINE_ENDS, relax_quotes: true, trim: true, to: 1 })[0] ?? []
    );
  } catch (error) {
    if (error instanceof CsvError) return [];
    throw error;
  }
}
