import type { FileHandle } from "node:fs/promises";
import type { ImportOptions } from "../../options.js";
import { answers, BadInput, flag, shown } from "../../refusal.js";
import { SAVE_AS } from "../source.js";
import { findHeader, LINES_SEARCHED, takeRows, type Table } from "../table.js";
import { Archive, isTrue } from "./archive.js";
import { readNumberFormats } from "./number-formats.js";
import { readSharedStrings } from "./shared-strings.js";
import { readSheet, scanSheet, type Book } from "./sheet.js";

interface Sheet {
  readonly name: string;
  readonly part: string;
  readonly isHidden: boolean;
}

const USUAL_WORKBOOK_PART = "xl/workbook.xml";
const MOST_SHEETS = 1000;

/** The sheets that `--sheet` names, or else the one that holds lines, and with it the one that holds their orders. */
export async function openWorkbook(
  file: string,
  handle: FileHandle,
  options: ImportOptions,
  toClose: FileHandle[],
): Promise<Table[]> {
  const { book, sheets } = await readBook(await Archive.open(handle, options.signal), toClose);
  const named = options.sheet?.length ? options.sheet.map((name) => sheetNamed(sheets, name)) : undefined;
  const tables: Table[] = [];
  for (const sheet of named ?? sheets.filter(({ isHidden }) => !isHidden)) {
    const name = sheets.length > 1 ? `${file}, sheet ${shown(sheet.name)}` : file;
    const table = await openSheet(name, book, sheet, options);
    if (table) tables.push(table);
    else if (named) throw new BadInput(`Its sheet ${shown(sheet.name)} is empty.`);
  }
  if (tables.length === 0) throw new BadInput("It is empty.");
  return named || tables.length === 1 ? tables : choose(tables);
}

function choose(tables: readonly Table[]): Table[] {
  const ofLines = tables.filter(({ header }) => header.lacks.length === 0);
  const [lines] = ofLines;
  if (!lines || ofLines.length > 1) {
    const ways = answers("sheet", ...(lines ? ofLines : tables).map(({ sheet = "" }) => sheet));
    throw new BadInput({
      cause: `${lines ? "Several of its sheets hold" : "None of its sheets has the columns of"} order lines.`,
      example: ways[0]?.value ?? "",
      answers: ways,
      advice: `${lines ? "Name those to read" : "To see what one lacks, name it"}: ${ways.map(flag).join(" ")}.`,
    });
  }
  const isDated = ({ header }: Table): boolean => header.columns.facts.has("date");
  const ofOrders = tables.filter((table) => isDated(table) && table.header.columns.facts.has("order"));
  return !isDated(lines) && ofOrders.length === 1 ? [...ofOrders, lines] : [lines];
}

function sheetNamed(sheets: readonly Sheet[], name: string): Sheet {
  const sheet =
    sheets.find((one) => one.name.toLowerCase() === name.toLowerCase()) ??
    (/^\d+$/.test(name) ? sheets[Number(name) - 1] : undefined);
  if (sheet) return sheet;
  const names = sheets.map((one) => shown(one.name)).join(", ");
  throw new BadInput(`--sheet: there is no sheet ${shown(name)}. Its sheets are ${names}.`);
}

async function openSheet(
  name: string,
  book: Book,
  sheet: Sheet,
  options: ImportOptions,
): Promise<Table | undefined> {
  const scan = await scanSheet(book, sheet.part);
  const header = findHeader(await takeRows(readSheet(book, sheet.part, scan), LINES_SEARCHED, []), options);
  if (!header) return undefined;
  return {
    name,
    sheet: sheet.name,
    format: `workbook, sheet ${shown(sheet.name)}, header on line ${header.line}`,
    header,
    async *rows(onProgress) {
      for await (const rows of readSheet(book, sheet.part, scan, header.cells.length, onProgress)) {
        yield rows.filter(({ line }) => line > header.line);
      }
    },
  };
}

async function readBook(archive: Archive, toClose: FileHandle[]): Promise<{ book: Book; sheets: Sheet[] }> {
  const main = (await archive.relationshipsOf("")).find(({ type }) => type === "officeDocument");
  const workbook = main?.part ?? USUAL_WORKBOOK_PART;
  if (workbook.endsWith(".bin") || archive.has("xl/workbook.bin"))
    throw new BadInput(`It is a binary Excel workbook (.xlsb). ${SAVE_AS}`);
  const related = await archive.relationshipsOf(workbook);
  const partOf = (type: string, id?: string): string | undefined =>
    related.find((one) => one.type === type && one.id === (id ?? one.id))?.part;
  if (!partOf("worksheet")) {
    if (archive.has("content.xml")) throw new BadInput(`It is an OpenDocument file (.ods). ${SAVE_AS}`);
    throw new BadInput("It is a ZIP archive, not a workbook. Unpack it, and import the files in it.");
  }

  const sheets: Sheet[] = [];
  let [countsFrom1904, needsCalculation] = [false, false];
  await archive.read(workbook, {
    open(element, attributes) {
      const { name = "", state = "visible", date1904, fullCalcOnLoad } = attributes;
      if (element === "sheet" && sheets.length < MOST_SHEETS) {
        const [, id = ""] = Object.entries(attributes).find(([key]) => key.endsWith(":id")) ?? [];
        const part = partOf("worksheet", id);
        if (part) sheets.push({ name, part, isHidden: state !== "visible" });
      }
      countsFrom1904 ||= isTrue(date1904);
      needsCalculation ||= isTrue(fullCalcOnLoad);
    },
  });

  const [styles, strings] = [partOf("styles"), partOf("sharedStrings")];
  const formats = styles ? await readNumberFormats(archive, styles, countsFrom1904) : [];
  const stringAt = strings ? await readSharedStrings(archive, strings, toClose) : (): undefined => undefined;
  return { book: { archive, formats, stringAt, needsCalculation }, sheets };
}
