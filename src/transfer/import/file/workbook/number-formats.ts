import { dateOfDays } from "../../values/date.js";
import type { Archive } from "./archive.js";

/** Writes a cell's number as what its format shows it to be. */
export type NumberFormat = (value: number) => string;

/** The formats that have a number and no code in the file. */
const BUILT_IN: readonly (readonly [first: number, last: number, code: string])[] = [
  [9, 10, "0%"],
  [14, 17, "y"],
  [18, 21, "h"],
  [22, 22, "y"],
  [27, 36, "y"],
  [45, 47, "h"],
  [50, 58, "y"],
];

const DAYS_TO_1904 = 1462;
const DAYS_TO_YEAR_10000 = 2_958_466;
/** Excel has this many styles at most. */
const MOST_STYLES = 65_536;

/** For each style, by its number. Undefined for a plain number. */
export async function readNumberFormats(
  archive: Archive,
  part: string,
  countsFrom1904: boolean,
): Promise<(NumberFormat | undefined)[]> {
  const codes = new Map<number, string>();
  const formats: (NumberFormat | undefined)[] = [];
  let list = "";
  await archive.read(part, {
    open(name, { numFmtId, formatCode = "" }) {
      const id = Number(numFmtId);
      if (name === "numFmt" && list === "numFmts" && codes.size < MOST_STYLES)
        codes.set(id, formatCode.slice(0, 255));
      else if (name === "xf" && list === "cellXfs" && formats.length < MOST_STYLES) {
        const code = codes.get(id) ?? BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2];
        formats.push(formatOf(code ?? "", countsFrom1904 ? DAYS_TO_1904 : 0));
      } else if (name === "numFmts" || name === "cellXfs") list = name;
    },
    close: (name) => void (name === list && (list = "")),
  });
  return formats;
}

function formatOf(code: string, shift: number): NumberFormat | undefined {
  const bare = code.replace(/"[^"]*"|\[[^\]]*]|[\\_*].|General/gi, "");
  if (/[ymdhs]/i.test(bare) && !/[#?]|0\.0/.test(bare)) {
    return (days) => {
      if (days < 0 || days + shift >= DAYS_TO_YEAR_10000) return `${days}`;
      return days < 1 ? dateOfDays(days).slice(11) || "00:00:00" : dateOfDays(days + shift);
    };
  }
  if (bare.includes("%")) return (share) => `${Number((100 * share).toPrecision(15))}%`;
  // The zeros in front of a code such as 00042 are in its format alone.
  if (!/^00+$/.test(code)) return undefined;
  return (value) => (/^\d+$/.test(`${value}`) ? `${value}`.padStart(code.length, "0") : `${value}`);
}
