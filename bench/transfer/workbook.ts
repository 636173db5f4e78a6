import path from "node:path/posix";
import { Readable } from "node:stream";
import { ZipFile } from "yazl";

/** A value may have a format, such as `0%`, and any cell may be given as XML. */
export type Cell =
  string | number | { readonly value: number | string; readonly format: string } | { readonly xml: string };

export interface WorkbookOptions {
  readonly countsFrom1904?: boolean;
  readonly needsCalculation?: boolean;
  /** Ranges such as `A2:A3`, in every sheet. */
  readonly merged?: Iterable<string>;
  readonly hiddenRows?: readonly number[];
  readonly folder?: string;
  readonly encode?: (xml: string) => Buffer;
}

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const CHARACTERS_PER_WRITE = 64 * 1024;

/** An .xlsx file as Excel lays it out, with its text in one shared list. The sheets' rows are streamed. */
export function workbookOf(
  sheets: Readonly<Record<string, Iterable<readonly Cell[]>>>,
  options: WorkbookOptions = {},
): Readable {
  const {
    countsFrom1904 = false,
    needsCalculation = false,
    folder = "xl",
    encode = (xml) => Buffer.from(xml),
  } = options;
  const zip = new ZipFile();
  const add = (part: string, xml: Iterable<string>): void =>
    zip.addReadStreamLazy(path.join(folder, part), { compressionLevel: 1 }, (give) =>
      give(null, Readable.from(gathered(xml, encode))),
    );
  const strings = new Map<string, number>();
  const formats = ["General"];
  const names = Object.keys(sheets);
  const parts = [
    ...names.map((_, at) => ["worksheet", `sheet${at}`]),
    ["styles", "styles"],
    ["sharedStrings", "strings"],
  ];

  const link = `<Relationship Id="main" Type="${RELATIONS}/officeDocument" Target="/${encodeURI(folder)}/workbook.xml"/>`;
  zip.addBuffer(encode(`<Relationships>${link}</Relationships>`), "_rels/.rels");
  add("workbook.xml", [
    `<workbook ${MAIN} xmlns:r="${RELATIONS}"><workbookPr date1904="${countsFrom1904}"/><sheets>`,
    ...names.map((name, at) => `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="sheet${at}"/>`),
    `</sheets><calcPr fullCalcOnLoad="${needsCalculation}"/></workbook>`,
  ]);
  add("_rels/workbook.xml.rels", [
    "<Relationships>",
    ...parts.map(([kind, id]) => `<Relationship Id="${id}" Type="${RELATIONS}/${kind}" Target="${id}.xml"/>`),
    "</Relationships>",
  ]);
  Object.values(sheets).forEach((rows, at) =>
    add(`sheet${at}.xml`, sheetXml(rows, strings, formats, options)),
  );
  add("styles.xml", stylesXml(formats));
  add("strings.xml", stringsXml(strings));
  zip.end();
  return Readable.from(zip.outputStream);
}

/** Adds to `strings` and `formats` as it goes. */
function* sheetXml(
  rows: Iterable<readonly Cell[]>,
  strings: Map<string, number>,
  formats: string[],
  { merged, hiddenRows }: WorkbookOptions,
): Generator<string> {
  function content(cell: Cell): string {
    if (typeof cell === "number") return `><v>${cell}</v>`;
    if (typeof cell === "string") {
      if (!strings.has(cell)) strings.set(cell, strings.size);
      return ` t="s"><v>${strings.get(cell)}</v>`;
    }
    if ("xml" in cell) return cell.xml;
    if (!formats.includes(cell.format)) formats.push(cell.format);
    return ` s="${formats.indexOf(cell.format)}"${content(cell.value)}`;
  }
  let line = 0;
  yield `<worksheet ${MAIN}><sheetData>`;
  for (const row of rows) {
    line++;
    const cells = row.map((cell, at) =>
      cell === "" ? "" : `<c r="${String.fromCharCode(65 + at)}${line}"${content(cell)}</c>`,
    );
    yield `<row r="${line}"${hiddenRows?.includes(line) ? ' hidden="1"' : ""}>${cells.join("")}</row>`;
  }
  yield "</sheetData>";
  if (merged) {
    yield "<mergeCells>";
    for (const range of merged) yield `<mergeCell ref="${range}"/>`;
    yield "</mergeCells>";
  }
  yield "</worksheet>";
}

function* stylesXml(formats: readonly string[]): Generator<string> {
  yield `<styleSheet ${MAIN}><numFmts>`;
  yield* formats.map((code, at) => `<numFmt numFmtId="${200 + at}" formatCode="${escaped(code)}"/>`);
  yield "</numFmts><cellXfs>";
  yield* formats.map((_, at) => `<xf numFmtId="${200 + at}"/>`);
  yield "</cellXfs></styleSheet>";
}

function* stringsXml(strings: ReadonlyMap<string, number>): Generator<string> {
  yield `<sst ${MAIN}>`;
  for (const text of strings.keys()) yield `<si><t>${escaped(text)}</t></si>`;
  yield "</sst>";
}

function* gathered(pieces: Iterable<string>, encode: (xml: string) => Buffer): Generator<Buffer> {
  let text = "";
  for (const piece of pieces) {
    if ((text += piece).length < CHARACTERS_PER_WRITE) continue;
    yield encode(text);
    text = "";
  }
  yield encode(text);
}

function escaped(text: string): string {
  return text.replace(/[<&"]/g, (special) => `&#${special.charCodeAt(0)};`);
}
