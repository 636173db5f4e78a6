import { createHash } from "node:crypto";
import { z } from "zod";
import { MAX_LABEL_LENGTH, MAX_TEXT_LENGTH } from "../../db/limits.js";
import { BadValue } from "../refusal.js";

/** How databases, spreadsheets, R and pandas write "no value". */
export function isNoValue(text: string): boolean {
  return text.length <= 4 ? /^(?:|null|none|nan|nat|na|n\/a|\\N|--?)$/i.test(text) : text === "Not Available";
}

/** What a spreadsheet shows where a lookup found nothing: #N/A, or its translation. */
export function isNotAvailable(text: string): boolean {
  return /^#(?:N\/[ABD]|NV)$/i.test(text);
}

/** What stands for a formula whose result is not in the workbook. */
export const UNCALCULATED = "#UNCALCULATED";

/** Throws for what a spreadsheet shows in place of a value that it cannot work out, such as #REF! or #DIV/0!. */
export function refuseErrorValue(text: string): void {
  if (text === UNCALCULATED) {
    throw new BadValue(
      "is a formula that was never calculated. Open the workbook in a spreadsheet, and save it again",
    );
  }
  if (ERROR_VALUE.test(text)) throw new BadValue("is a spreadsheet's error, not a value. Mend the cell");
}

const ERROR_VALUE = /^#(?:[¡¿]?[\p{Lu}/0]{3,}[!?]|GETTING_DATA|#{3,})$/u;

/** With one plain space for any run of spaces, nothing invisible, and accents in their composed form. */
function normalised(text: string): string {
  if (!/[^ -~]| {2}/.test(text)) return text;
  return text
    .replace(/[\u200B\u2060\uFEFF]/g, "")
    .replace(/\s+/g, " ")
    .trim()
    .normalize();
}

/** A part of a string keeps the whole alive, so what is kept for long is copied. V8 copies short parts itself. */
export function detached(text: string): string {
  return text.length < 13 ? text : Buffer.from(text).toString();
}

const MOST_REMEMBERED = 10_000;

/** Does `work` once for each short text, since a column repeats its values. */
export function remembered<Result>(work: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>();
  return (text) => {
    const known = results.get(text);
    if (known !== undefined || results.has(text)) return known as Result;
    if (text.length > MAX_LABEL_LENGTH) return work(text);
    if (results.size === MOST_REMEMBERED) results.clear();
    const copy = detached(text);
    const result = work(copy);
    results.set(copy, result);
    return result;
  };
}

export function fits(text: string, limit: number): boolean {
  // The limits count characters, and one may take two of a string's units.
  return text.length <= limit || (text.length <= 2 * limit && [...text].length <= limit);
}

function storable(text: string, limit: number): string {
  if (!fits(text, limit)) throw new BadValue(`is longer than ${limit.toLocaleString("en")} characters`);
  if (text.includes("\0")) throw new BadValue("holds a NUL character, which cannot be stored");
  if (!text.isWellFormed()) throw new BadValue("is not valid Unicode");
  return text;
}

export function readLabel(text: string): string {
  return storable(text, MAX_LABEL_LENGTH);
}

export function readText(text: string): string {
  return storable(text, MAX_TEXT_LENGTH);
}

/** For text that is cut afterwards. */
export function readAnyText(text: string): string {
  return storable(text, Infinity);
}

/** A label for text of any length. A digest of what is cut off keeps two long texts apart. */
export function shortened(text: string, { unique = false } = {}): string {
  if (fits(text, MAX_LABEL_LENGTH)) return text;
  const end = unique ? `…${createHash("sha256").update(text).digest("hex").slice(0, 12)}` : "…";
  return [...text.slice(0, 2 * MAX_LABEL_LENGTH)].slice(0, MAX_LABEL_LENGTH - end.length).join("") + end;
}

/** Undefined if the text is neither true nor false. */
export function flagOf(text: string): boolean | undefined {
  if (/^(?:true|yes|t|y|1|wahr|vrai|ja|oui|s[ií]|sim)$/i.test(text)) return true;
  return /^(?:false|no|f|n|0|falsch|faux|nein|non|nee|não)$/i.test(text) ? false : undefined;
}

export function readFlag(text: string): string {
  const flag = flagOf(text);
  if (flag !== undefined) return flag ? "t" : "f";
  throw new BadValue("is neither true nor false");
}

/** An identifier may have been through a spreadsheet, which shortens long numbers for good. */
function refuseRounded(text: string): string {
  if (!/^\d(?:[.,]\d+)?E\+\d\d$/i.test(text)) return text;
  throw new BadValue(
    "is a long number that a spreadsheet has rounded. Save the file again with the column as text",
  );
}

export function readCode(text: string): string {
  return readLabel(refuseRounded(text));
}

/** An order or customer number, without the `.0` that it gains in a column of floats. */
export function readNumberedCode(text: string): string {
  return readLabel(withoutFloatSuffix(text));
}

/** A customer's name or number, in one spelling whatever kinds of space it has. It is not yet cut to length. */
export function readCustomerText(text: string): string {
  return readAnyText(withoutFloatSuffix(normalised(text)));
}

function withoutFloatSuffix(text: string): string {
  return refuseRounded(/^\d+[.,]0$/.test(text) ? text.slice(0, -2) : text);
}

const label = z.string().transform(readLabel);
const detail = z.strictObject({ name: label, value: z.string().transform(readText) });

export const readTags = listReader(z.array(label), '["gift"]');
export const readDetails = listReader(z.array(detail), '[{"name":"Size","value":"M"}]');

function listReader(list: z.ZodType, example: string): (text: string) => string {
  return (text) => {
    try {
      return JSON.stringify(list.parse(JSON.parse(text)));
    } catch (error) {
      if (error instanceof BadValue) throw new BadValue(`has an item that ${error.message}`);
      throw new BadValue(`is not a JSON list like ${example}`);
    }
  };
}
