import { crc32 } from "node:zlib";
import { GraphQLError } from "graphql";
import type { Place } from "./feed.js";

// Readers keep cursors, so this layout is permanent. A new one takes a new version.
//   byte 0: version     1-16: era     17-24: head     25-32: position     33-36: the CRC-32 of all before
const VERSION = 1;
const [ERA, HEAD, POSITION, CHECKSUM, LENGTH] = [1, 17, 25, 33, 37];

export function encodeCursor({ era, head, position }: Place): string {
  const bytes = Buffer.alloc(LENGTH, VERSION);
  bytes.write(era.replaceAll("-", ""), ERA, "hex");
  bytes.writeBigInt64BE(head, HEAD);
  bytes.writeBigInt64BE(position, POSITION);
  bytes.writeUInt32BE(crc32(bytes.subarray(0, CHECKSUM)), CHECKSUM);
  return bytes.toString("base64url");
}

/** A null or empty cursor is no cursor. */
export function decodeCursor(cursor: string | null | undefined): Place | undefined {
  if (!cursor) return undefined;
  const bytes = Buffer.alloc(LENGTH);
  bytes.write(cursor, "base64url");
  const place = {
    era: bytes.toString("hex", ERA, HEAD),
    head: bytes.readBigInt64BE(HEAD),
    position: bytes.readBigInt64BE(POSITION),
  };
  if (encodeCursor(place) === cursor) return place;
  throw new GraphQLError("after is not a cursor of orderChanges. Pass one back exactly as it came.", {
    extensions: { code: "INVALID_CURSOR" },
  });
}
