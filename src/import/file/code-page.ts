import { positionsRead, type Columns } from "../columns/match.js";
import { BadInput, shown } from "../refusal.js";
import type { Row } from "./table.js";

/** Nothing in a file names its code page, and this is the one that most spreadsheets write. */
export const ASSUMED_CODE_PAGE = "Windows-1252";

/** What other encodings look like when they are read as Windows-1252. */
const MISREAD = new RegExp(
  [
    "\uFFFD", // a byte that it leaves undefined
    "[ÂÃ][\u00A0-¿]|â€", // UTF-8 among other bytes
    "[¡-\uFFFF]{4}", // a word in another script
    "[ƒ‡ˆ]|[a-z][‚„†ŽŸ]|[a-z][”‰‹¡¢£¤¥³¹¿][a-z]", // the accented letters of DOS, Mac Roman and Windows-1250
  ].join("|"),
);

const ADVICE =
  "Name the encoding with --encoding, such as utf-8, windows-1252, windows-1250, macintosh or shift_jis.";

/** Passes rows on until one casts doubt on the assumption. Columns that are not read may hold anything. */
export async function* whileWestern(batches: AsyncIterable<Row[]>, columns: Columns): AsyncGenerator<Row[]> {
  const positions = positionsRead(columns);
  for await (const rows of batches) {
    for (const { line, cells } of rows) {
      const at = positions.find((position) => MISREAD.test(cells[position] ?? ""));
      if (at === undefined) continue;
      const cell = `Line ${line}, column ${shown(columns.names[at] ?? "")}: ${shown(cells[at] ?? "")}`;
      throw new BadInput(
        `${cell} does not look like ${ASSUMED_CODE_PAGE}, and the file is not valid UTF-8. ${ADVICE}`,
      );
    }
    yield rows;
  }
}
