import { createHash } from "node:crypto";
import { z } from "zod";
import { MAX_LABEL_LENGTH, MAX_TEXT_LENGTH } from "../../../db/limits.js";
import { BadValue } from "../refusal.js";

/** How databases, spreadsheets, R and pandas write "no value". */
export function isNoValue(text: string): boolean {
  return text.length <= 4
    ? /^(?:|null|none|nan|nat|na|#?n\/a|\\N|--?)$/i.test(text)
    : text === "Not Available";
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

/** A label for text of any length. A digest of what is cut off keeps two long texts apart. */
export function shortened(text: string, { unique = false } = {}): string {
  if (fits(text, MAX_LABEL_LENGTH)) return text;
  const end = unique ? `…${createHash("sha256").update(text).digest("hex").slice(0, 12)}` : "…";
  return [...text].slice(0, MAX_LABEL_LENGTH - end.length).join("") + end;
}

export function readFlag(text: string): string {
  if (/^(?:true|yes|t|y|1|wahr|vrai)$/i.test(text)) return "t";
  if (/^(?:false|no|f|n|0|falsch|faux)$/i.test(text)) return "f";
  throw new BadValue("is neither true nor false");
}

/** An identifier that may have been through a spreadsheet, which shortens long numbers for good. */
export function readCode(text: string): string {
  if (!/^\d(?:[.,]\d+)?E\+\d\d$/i.test(text)) return readLabel(text);
  throw new BadValue(
    "is a long number that a spreadsheet has rounded. Save the file again with the column as text",
  );
}

/** An order or customer number, without the `.0` that it gains in a column of floats. */
export function readNumberedCode(text: string): string {
  return readCode(/^\d+[.,]0$/.test(text) ? text.slice(0, -2) : text);
}

const tags = z.array(z.string().transform(readLabel));
const details = z.array(
  z.strictObject({ name: z.string().transform(readLabel), value: z.string().transform(readText) }),
);

export function readTags(text: string): string {
  return readJson(text, tags, '["gift"]');
}

export function readDetails(text: string): string {
  return readJson(text, details, '[{"name":"Size","value":"M"}]');
}

function readJson(text: string, schema: z.ZodType, example: string): string {
  try {
    return JSON.stringify(schema.parse(JSON.parse(text)));
  } catch (error) {
    if (error instanceof BadValue) throw new BadValue(`has an item that ${error.message}`);
    throw new BadValue(`is not a JSON list like ${example}`);
  }
}
