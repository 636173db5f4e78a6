import { Readable } from "node:stream";
import { ZipFile } from "yazl";

/** A number may have a format, such as `0%`, and any cell may be given as XML. */
export type Cell =
  string | number | { readonly value: number; readonly format: Format } | { readonly xml: string };

const FORMATS = ["General", "yyyy-mm-dd hh:mm", "0%", "00000"] as const;
type Format = (typeof FORMATS)[number];

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const CHARACTERS_PER_WRITE = 64 * 1024;

/** An .xlsx file as Excel lays it out, with its text in one shared list. The sheets' rows are streamed. */
export function workbookOf(
  sheets: Readonly<Record<string, Iterable<readonly Cell[]>>>,
  { countsFrom1904 = false } = {},
): Readable {
  const zip = new ZipFile();
  const add = (part: string, xml: Iterable<string>): void =>
    zip.addReadStreamLazy(`xl/${part}`, { compressionLevel: 1 }, (give) =>
      give(null, Readable.from(gathered(xml))),
    );
  const strings = new Map<string, number>();
  const names = Object.keys(sheets);
  const parts = [
    ...names.map((_, at) => ["worksheet", `sheet${at}`]),
    ["styles", "styles"],
    ["sharedStrings", "strings"],
  ];

  add("workbook.xml", [
    `<workbook ${MAIN} xmlns:r="${RELATIONS}"><workbookPr date1904="${countsFrom1904}"/><sheets>`,
    ...names.map((name, at) => `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="sheet${at}"/>`),
    "</sheets></workbook>",
  ]);
  add("_rels/workbook.xml.rels", [
    "<Relationships>",
    ...parts.map(([kind, id]) => `<Relationship Id="${id}" Type="${RELATIONS}/${kind}" Target="${id}.xml"/>`),
    "</Relationships>",
  ]);
  add("styles.xml", [
    `<styleSheet ${MAIN}><numFmts>`,
    ...FORMATS.map((code, at) => `<numFmt numFmtId="${200 + at}" formatCode="${code}"/>`),
    "</numFmts><cellXfs>",
    ...FORMATS.map((_, at) => `<xf numFmtId="${200 + at}"/>`),
    "</cellXfs></styleSheet>",
  ]);
  Object.values(sheets).forEach((rows, at) => add(`sheet${at}.xml`, sheetXml(rows, strings)));
  add("strings.xml", stringsXml(strings));
  zip.end();
  return Readable.from(zip.outputStream);
}

function* sheetXml(rows: Iterable<readonly Cell[]>, strings: Map<string, number>): Generator<string> {
  function content(cell: Cell): string {
    if (typeof cell === "number") return `><v>${cell}</v>`;
    if (typeof cell !== "string")
      return "xml" in cell ? cell.xml : ` s="${FORMATS.indexOf(cell.format)}"><v>${cell.value}</v>`;
    if (!strings.has(cell)) strings.set(cell, strings.size);
    return ` t="s"><v>${strings.get(cell)}</v>`;
  }
  let line = 0;
  yield `<worksheet ${MAIN}><sheetData>`;
  for (const row of rows) {
    line++;
    const cells = row.map((cell, at) =>
      cell === "" ? "" : `<c r="${String.fromCharCode(65 + at)}${line}"${content(cell)}</c>`,
    );
    yield `<row r="${line}">${cells.join("")}</row>`;
  }
  yield "</sheetData></worksheet>";
}

function* stringsXml(strings: ReadonlyMap<string, number>): Generator<string> {
  yield `<sst ${MAIN}>`;
  for (const text of strings.keys()) yield `<si><t>${escaped(text)}</t></si>`;
  yield "</sst>";
}

function* gathered(pieces: Iterable<string>): Generator<Buffer> {
  let text = "";
  for (const piece of pieces) {
    if ((text += piece).length < CHARACTERS_PER_WRITE) continue;
    yield Buffer.from(text);
    text = "";
  }
  yield Buffer.from(text);
}

function escaped(text: string): string {
  return text.replace(/[<&"]/g, (special) => `&#${special.charCodeAt(0)};`);
}
