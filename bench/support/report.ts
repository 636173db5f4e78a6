import { median } from "./measure.js";

/** Three significant digits, or all the whole ones. */
export function figure(value: number): string {
  return value.toLocaleString(
    "en",
    Math.abs(value) < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 },
  );
}

/** The median, then the lowest and the highest: "2,106 (2,050–2,140)". */
export function withSpread(values: readonly number[]): string {
  return `${figure(median(values))} (${figure(Math.min(...values))}–${figure(Math.max(...values))})`;
}

/** A Markdown table that also lines up in a terminal. The first row's keys are the headings. */
export function printTable(rows: readonly Record<string, string | number>[]): void {
  const columns = Object.keys(rows[0] ?? {}).map((heading, index) => {
    const cells = rows.map(({ [heading]: cell = "" }) => (typeof cell === "number" ? figure(cell) : cell));
    const width = Math.max(3, heading.length, ...cells.map((cell) => cell.length));
    return index === 0
      ? [heading, "-".repeat(width), ...cells].map((cell) => cell.padEnd(width))
      : [heading, ":".padStart(width, "-"), ...cells].map((cell) => cell.padStart(width));
  });
  const lines = columns[0]?.map((_, line) => `| ${columns.map((column) => column[line]).join(" | ")} |`);
  console.log(`\n${lines?.join("\n") ?? ""}\n`);
}

/** A ratio of two measurements, against a target if there is one. */
export function compare(name: string, ours: number, theirs: number, unit: string, target?: Target): void {
  check(`${name} (${figure(ours)} : ${figure(theirs)} ${unit})`, ours / theirs, "×", target);
}

/** A bare number is the most that is allowed. */
type Target = number | { readonly least: number };

/** Prints a measurement. One that misses its target makes the process exit with 1. */
export function check(name: string, value: number, unit: string, target?: Target): void {
  const line = `${name.padEnd(72)}${`${value.toFixed(2)}${unit}`.padStart(10)}`;
  if (target === undefined) return console.log(line);
  const [met, bound] =
    typeof target === "number"
      ? [value <= target, `at most ${target}`]
      : [value >= target.least, `at least ${target.least}`];
  console.log(`${line}  ${met ? "met" : "MISSED"}: ${bound}${unit}`);
  if (!met) process.exitCode = 1;
}
