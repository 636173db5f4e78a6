// Pagebound's replies, byte for byte, written by hand so that none of its code slows the floor.
import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";

const CURSOR_VERSION = 2;
const scratch = Buffer.alloc(256);
const CRC_OF_BYTE = Int32Array.from({ length: 256 }, (_, byte) => ~crc32(Uint8Array.of(byte), 0xffffffff));

/** Short ASCII is copied, and summed, sooner than a native call is made. */
function put(text, start) {
  for (let at = 0; at < text.length; at++) scratch[start + at] = text.charCodeAt(at);
  return start + text.length;
}

function checksum(end) {
  let crc = -1;
  for (let at = 0; at < end; at++) crc = CRC_OF_BYTE[(crc ^ scratch[at]) & 0xff] ^ (crc >>> 8);
  return ~crc & 0xffff;
}

export function id(text) {
  return scratch.toString("base64url", 0, put(text, 0));
}

/** Writes the cursors of one list from their values, which are joined by NUL. */
export function cursorWriter(connection, parent, terms) {
  const fingerprint = crc32(JSON.stringify([connection, parent, terms]));
  return (values) => {
    scratch[0] = CURSOR_VERSION;
    scratch.writeUInt32BE(fingerprint, 1);
    let end = put(values, 5);
    scratch[end++] = 0;
    end = scratch.writeUInt16BE(checksum(end), end);
    return scratch.toString("base64url", 0, end);
  };
}

export function cursorValues(cursor) {
  return Buffer.from(cursor, "base64url").subarray(5, -3).toString().split("\0");
}

/** The inside of a connection, from rows that run one past the page if there is a next one. */
export function connection(rows, size, cursorOf, nodeOf) {
  let edges = "";
  let cursor;
  for (let at = 0; at < rows.length && at < size; at++) {
    cursor = cursorOf(rows[at]);
    edges += `${at ? "," : ""}{"cursor":"${cursor}","node":{${nodeOf(rows[at])}}}`;
  }
  return `"edges":[${edges}],"pageInfo":{"hasNextPage":${rows.length > size},"endCursor":${JSON.stringify(cursor ?? null)}}`;
}

export function lineFields([orderId, lineNumber, description, quantity, unitPrice]) {
  return `"id":"${id(`OrderLine:${orderId}:${lineNumber}`)}","lineNumber":${lineNumber},"description":${JSON.stringify(description)},"quantity":${quantity},"unitPrice":"${decimal(unitPrice)}"`;
}

export function decimal(text) {
  return text.endsWith("0") && text.includes(".") ? text.replace(/\.?0+$/, "") : text;
}
