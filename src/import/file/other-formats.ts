import { BadInput } from "../refusal.js";

export const SAVE_AS = 'Open it in a spreadsheet, save it as .xlsx or "CSV UTF-8", and import that.';
const CONVERT = "Import reads CSV and .xlsx, so get or save the orders as one of those.";

/** Tried in order on a file's first bytes, read as Latin-1. */
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  /* eslint-disable no-control-regex -- these are binary signatures */
  [/^(PK\x03\x04|\x1F\x8B)/, "It is an archive inside a gzip file. Unpack it first."],
  [/^\xD0\xCF\x11\xE0/, `It is an old Excel workbook (.xls), or one with a password. ${SAVE_AS}`],
  [/^%PDF-/, `It is a PDF document. ${CONVERT}`],
  [/^PAR1\x15/, `It is a Parquet file. ${CONVERT}`],
  [/^SQLite format 3\0/, `It is an SQLite database. ${CONVERT}`],
  [/^(\xEF\xBB\xBF)?\s*<(\?xml|!doctype|html|table)/i, `It is HTML or XML, not CSV. ${SAVE_AS}`],
  [/^(\xEF\xBB\xBF)?\s*(\[\s*)?\{\s*"/, `It is JSON. ${CONVERT}`],
];

const CONTROL_CHARACTERS = /[\0-\x08\x0E-\x19]/g;
/* eslint-enable no-control-regex */

/** Random bytes have about 8%. A stray one in a text file is reported with its line instead. */
const BINARY_SHARE = 0.03;

export function refuseOtherFormats(head: Buffer): void {
  const start = head.toString("latin1");
  const match = SIGNATURES.find(([signature]) => signature.test(start));
  if (match) throw new BadInput(match[1]);
}

export function refuseBinary(decodedHead: string): void {
  const controls = decodedHead.match(CONTROL_CHARACTERS)?.length ?? 0;
  if (controls > decodedHead.length * BINARY_SHARE) throw new BadInput(`It is a binary file. ${CONVERT}`);
}
