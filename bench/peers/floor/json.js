// Pagebound's replies, byte for byte, written by hand so that none of its code slows the floor. PostgreSQL packs a
// page into one value, with a tab after each field, and its bytes are copied from there without becoming strings.
import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";

const CURSOR_VERSION = 2;
const TAB = 9;
const CRC_OF_BYTE = Int32Array.from({ length: 256 }, (_, byte) => ~crc32(Uint8Array.of(byte), 0xffffffff));
const BASE64 = Buffer.from("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_");

/** Short runs are copied by a loop sooner than a native call is made. */
class Bytes {
  end = 0;

  constructor(size) {
    this.bytes = Buffer.alloc(size);
  }

  start() {
    this.end = 0;
    return this;
  }

  ascii(text) {
    const { bytes, end } = this;
    for (let at = 0; at < text.length; at++) bytes[end + at] = text.charCodeAt(at);
    this.end += text.length;
    return this;
  }

  /** One field of a row. */
  field({ packed, starts }, index) {
    const { bytes } = this;
    let { end } = this;
    for (let at = starts[index], stop = starts[index + 1] - 1; at < stop; at++) bytes[end++] = packed[at];
    this.end = end;
    return this;
  }

  integer(value, count) {
    for (let shift = 8 * (count - 1); shift >= 0; shift -= 8) this.bytes[this.end++] = value >>> shift;
    return this;
  }

  checksum() {
    let crc = -1;
    for (let at = 0; at < this.end; at++) crc = CRC_OF_BYTE[(crc ^ this.bytes[at]) & 0xff] ^ (crc >>> 8);
    return this.integer(~crc, 2);
  }

  base64({ bytes: from, end: length }) {
    const { bytes } = this;
    from[length] = from[length + 1] = 0;
    for (let at = 0, end = this.end; at < length; at += 3) {
      const three = (from[at] << 16) | (from[at + 1] << 8) | from[at + 2];
      for (let shift = 18; shift >= 0; shift -= 6) bytes[end++] = BASE64[(three >> shift) & 63];
    }
    this.end += Math.ceil((length * 4) / 3);
    return this;
  }
}

/** A reply is written in one go, so one buffer serves all. */
export const reply = new Bytes(2 ** 22);
const scratch = new Bytes(1024);

/** Steps through packed rows of `width` fields. */
export class Rows {
  constructor(packed, width) {
    this.packed = packed ?? Buffer.alloc(0);
    this.starts = new Array(width + 1).fill(0);
  }

  get hasNext() {
    return this.starts.at(-1) < this.packed.length;
  }

  next() {
    const { packed, starts } = this;
    let at = (starts[0] = starts.at(-1));
    for (let index = 1; index < starts.length; index++) {
      while (packed[at++] !== TAB);
      starts[index] = at;
    }
  }
}

/** `prefix` may be followed by a field of a row. */
export function id(prefix, row, index) {
  scratch.start().ascii(prefix);
  return reply
    .ascii('"id":"')
    .base64(row ? scratch.field(row, index) : scratch)
    .ascii('"');
}

/** Writes the cursors of one list, from these fields of its rows. */
export function cursorWriter(connection, parent, terms, indexes) {
  const fingerprint = crc32(JSON.stringify([connection, parent, terms]));
  return (row) => {
    scratch.start().integer(CURSOR_VERSION, 1).integer(fingerprint, 4);
    for (const index of indexes) scratch.field(row, index).integer(0, 1);
    return reply.ascii('"').base64(scratch.checksum()).ascii('"');
  };
}

export function cursorValues(cursor) {
  return Buffer.from(cursor, "base64url").subarray(5, -3).toString().split("\0");
}

/** The inside of a connection, from rows that run one past the page if there is a next one. */
export function connection(rows, size, writeCursor, writeNode) {
  let count = 0;
  reply.ascii('"edges":[');
  for (; count < size && rows.hasNext; count++) {
    rows.next();
    reply.ascii(count ? ',{"cursor":' : '{"cursor":');
    writeCursor(rows).ascii(',"node":{');
    writeNode(rows, count).ascii("}}");
  }
  reply.ascii(`],"pageInfo":{"hasNextPage":${rows.hasNext},"endCursor":`);
  return (count ? writeCursor(rows) : reply.ascii("null")).ascii("}");
}

/** Without its trailing zeros. */
export function decimal(row, index) {
  const start = reply.end;
  const { bytes } = reply.field(row, index);
  let point = start;
  while (point < reply.end && bytes[point] !== 46) point++;
  while (reply.end > point && (bytes[reply.end - 1] === 48 || reply.end - 1 === point)) reply.end--;
  return reply;
}
