import { crc32 } from "node:zlib";
import { memoized } from "../definition/cache.js";
import { identityOfSql } from "../definition/column-type.js";
import { requestError } from "./errors.js";
import type { Ordering } from "./ordering.js";

/**
 * A place in an ordering: at a row (an edge's cursor) or just before it (an interval's). The row need
 * not exist. Values are PostgreSQL's own text, so nothing is lost to a Date or a number.
 */
export interface Position {
  readonly values: readonly (string | null)[];
  readonly justBefore: boolean;
}

// Clients keep cursors, so this layout is permanent. A new one takes a new version.
//   byte 0: version << 1 | justBefore     bytes 1-4: fingerprint of the list
//   then the values in UTF-8, each ended by NUL, with a lone 0xFF for null
//   last 2 bytes: the low half of the CRC-32 of all before them
const VERSION = 1;
const HEADER = 5;
const CHECKSUM = 2;
const NULL = 0xff;

// Cursors are written in one buffer, with a view ready for each short length. A new one would cost more than the row.
let scratch = Buffer.allocUnsafe(256);
let starts = startsOf(scratch);

/** Writes and reads the cursors of one list: a connection, under one parent, in one order. */
export class CursorCodec {
  readonly #list: readonly [connection: string, parent: readonly string[]];
  readonly #ordering: Ordering;
  readonly #fingerprint: number;

  constructor(
    connection: string,
    parent: readonly string[],
    ordering: Ordering,
    fingerprint = crc32(`${JSON.stringify([connection, parent]).slice(0, -1)},${termsOf(ordering)}]`),
  ) {
    this.#list = [connection, parent];
    this.#ordering = ordering;
    this.#fingerprint = fingerprint;
  }

  /** `values` start with the ordering's, as a fetched row does. */
  encode(values: readonly unknown[], justBefore = false): string {
    let end = HEADER;
    for (let term = 0; term < this.#ordering.length; term++) {
      const value = values[term] as string | number | boolean | null;
      const text = `${value}`;
      reserve(end + 3 * text.length + 1 + CHECKSUM);
      end = value === null ? scratch.writeUInt8(NULL, end) : writeText(text, end);
      scratch[end++] = 0;
    }
    scratch[0] = (VERSION << 1) | Number(justBefore);
    scratch.writeUInt32BE(this.#fingerprint, 1);
    scratch.writeUInt16BE(crc32(starts[end] ?? scratch.subarray(0, end)) & 0xffff, end);
    return scratch.toString("base64url", 0, end + CHECKSUM);
  }

  /** `argument` names the cursor in errors. A null or empty cursor is no cursor. */
  decode(cursor: string | null | undefined, argument: string): Position | undefined {
    if (!cursor) return undefined;
    const damaged = (): Error =>
      requestError("INVALID_CURSOR", `${argument} is not a valid cursor. Pass one back exactly as it came.`);
    if (typeof cursor !== "string") throw damaged();
    const bytes = Buffer.from(cursor, "base64url");
    const end = bytes.length - CHECKSUM;
    if (end <= HEADER || bytes.readUInt16BE(end) !== (crc32(bytes.subarray(0, end)) & 0xffff))
      throw damaged();
    const fingerprint = bytes.readUInt32BE(1);
    if (fingerprint !== this.#fingerprint) {
      if (this.#formerFingerprints().includes(fingerprint))
        return new CursorCodec(...this.#list, this.#ordering, fingerprint).decode(cursor, argument);
      throw requestError("INVALID_CURSOR", `${argument} is a cursor of another connection, parent or sort.`);
    }
    const position = {
      values: readValues(bytes.subarray(HEADER, end)),
      justBefore: bytes.readUInt8(0) % 2 === 1,
    };
    if (!this.#fits(position) || this.encode(position.values, position.justBefore) !== cursor)
      throw damaged();
    return position;
  }

  /** An expression counts as nullable, so its cursors may have nulls at either end, where a column that has none does not. */
  #formerFingerprints(): number[] {
    return [false, true].map((nullsFirst) => {
      const terms = this.#ordering.map((term) => {
        const { formerName, nullable } = term.column;
        return formerName
          ? [formerName, term.descending, nullable ? term.nullsFirst : nullsFirst]
          : termOf(term);
      });
      return crc32(JSON.stringify([...this.#list, terms]));
    });
  }

  /** Throws unless a cursor, which another list's codec has decoded, is of this list. */
  claim(cursor: string | null | undefined, argument: string): void {
    if (cursor && fingerprintIn(cursor) !== this.#fingerprint) this.decode(cursor, argument);
  }

  /** Cursors are not signed, so every value is checked against its column before it reaches SQL. */
  #fits({ values }: Position): boolean {
    return (
      values.length === this.#ordering.length &&
      this.#ordering.every(({ column }, index) => {
        const value = values[index];
        return value == null ? column.nullable : column.type.accepts(value);
      })
    );
  }
}

/** Of the list that a cursor says it is from. Throws if it is too short to say. */
export function fingerprintIn(cursor: string): number {
  return Buffer.from(cursor.slice(0, 8), "base64url").readUInt32BE(1);
}

const termsOf = memoized((ordering: Ordering) => JSON.stringify(ordering.map(termOf)));

function termOf({ column, descending, nullsFirst }: Ordering[number]): unknown[] {
  const { name, fromRequest, expression } = column;
  return [name, descending, nullsFirst, ...(fromRequest && expression ? [identityOfSql(expression)] : [])];
}

function startsOf(buffer: Buffer): Buffer[] {
  return Array.from({ length: 128 }, (_, end) => buffer.subarray(0, end));
}

function reserve(length: number): void {
  if (length <= scratch.length) return;
  scratch = Buffer.concat([scratch], 2 * length);
  starts = startsOf(scratch);
}

/** In UTF-8. Gives where it ends. Short ASCII is copied sooner than the native call is made. */
function writeText(text: string, start: number): number {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code >= 0x80) return start + scratch.write(text, start);
    scratch[start + index] = code;
  }
  return start + text.length;
}

function readValues(bytes: Buffer): (string | null)[] {
  const values = [];
  for (let start = 0, end = bytes.indexOf(0); end >= 0; start = end + 1, end = bytes.indexOf(0, start)) {
    values.push(bytes[start] === NULL ? null : bytes.toString("utf8", start, end));
  }
  return values;
}
