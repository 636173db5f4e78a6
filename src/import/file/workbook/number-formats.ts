import { dateOfDays } from "../../values/date.js";
import { looksLikeZone } from "../../values/zone.js";
import type { Archive } from "./archive.js";
import type { NumberFormat } from "./text-format.js";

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
  const ids: number[] = [];
  let list = "";
  await archive.read(part, {
    open(name, { numFmtId, formatCode = "" }) {
      const id = Number(numFmtId);
      if (name === "numFmt" && list === "numFmts" && codes.size < MOST_STYLES)
        codes.set(id, formatCode.slice(0, 255));
      else if (name === "xf" && list === "cellXfs" && ids.length < MOST_STYLES) ids.push(id);
      else if (name === "numFmts" || name === "cellXfs") list = name;
    },
    close: (name) => void (name === list && (list = "")),
  });
  const formats = new Map<number, NumberFormat | undefined>();
  for (const id of new Set(ids)) {
    const code = codes.get(id) ?? BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2];
    formats.set(id, await formatOf(code ?? "", countsFrom1904 ? DAYS_TO_1904 : 0));
  }
  return ids.map((id) => formats.get(id));
}

async function formatOf(code: string, shift: number): Promise<NumberFormat | undefined> {
  const bare = code.replace(/"[^"]*"|\[[^\]]*]|[\\_*].|General/gi, "");
  if (/[ymdhs]/i.test(bare) && !/[#?]|0\.0/.test(bare.replace(/(?<=s)\.0+/i, "")))
    return dateFormat(code, shift);
  if (bare.includes("%"))
    return { show: (share) => `${Number((100 * share).toPrecision(15))}%`, replacesNumber: true };

  const visible = code.replace(/[_*].|\[(?!\$[^-])[^\]]*]|General|E[+-]/gi, "");
  const [forPositive = ""] = visible.split(";");
  const addsText = forPositive.replace(/"([^"]*)"|\\(.)|\?\/[?\d]+|[#0?.,@]/g, "$1$2").trim() !== "";
  // The zeros in front of a code such as 00042 are in its format alone.
  const addsZeros = /^[^.,]*0[^.,]*0[^,]*$/.test(forPositive);
  if (!addsText && !addsZeros) return undefined;

  // Its libraries take a tenth of a second to load, and most workbooks do not need them.
  return (await import("./text-format.js")).textFormat(code);
}

function dateFormat(code: string, shift: number): NumberFormat {
  const lastText = /"([^"]+)"(?:;@)?$/.exec(code)?.[1]?.trim() ?? "";
  const zone = /h/i.test(code) && looksLikeZone(lastText, false) ? lastText : undefined;
  function show(days: number): string {
    if (days < 0 || days + shift >= DAYS_TO_YEAR_10000) return `${days}`;
    if (days < 1) return dateOfDays(days).slice(11) || "00:00:00";
    const date = dateOfDays(days + shift);
    return zone ? `${date.includes(":") ? date : `${date} 00:00:00`} ${zone}` : date;
  }
  return { show, replacesNumber: true };
}
