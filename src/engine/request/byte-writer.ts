import { crc32 } from "node:zlib";

/** What each byte adds to a CRC-32. */
const CRC_OF_BYTE = Int32Array.from({ length: 256 }, (_, byte) => ~crc32(Uint8Array.of(byte), 0xffffffff));

/** Builds short runs of bytes in one reused buffer. A Buffer for each id and cursor would cost more than its row. */
export class ByteWriter {
  #buffer = Buffer.allocUnsafe(256);
  #end = 0;

  start(): this {
    this.#end = 0;
    return this;
  }

  /** The low `count` bytes of an integer, the highest first. */
  integer(value: number, count: number): this {
    this.#reserve(count);
    for (let shift = 8 * (count - 1); shift >= 0; shift -= 8) this.#buffer[this.#end++] = value >>> shift;
    return this;
  }

  /** In UTF-8. */
  text(value: string): this {
    this.#reserve(3 * value.length);
    const buffer = this.#buffer;
    let end = this.#end;
    // Short ASCII is copied sooner than the native call is made.
    for (let index = 0; index < value.length; index++) {
      const code = value.charCodeAt(index);
      if (code >= 0x80) {
        end += buffer.write(value.slice(index), end);
        break;
      }
      buffer[end++] = code;
    }
    this.#end = end;
    return this;
  }

  /** As zlib's. For so few bytes, calling that would take longer than all the rest of a cursor. */
  crc32(): number {
    const buffer = this.#buffer;
    let crc = -1;
    for (let at = 0; at < this.#end; at++)
      crc = (CRC_OF_BYTE[(crc ^ (buffer[at] as number)) & 0xff] as number) ^ (crc >>> 8);
    return ~crc >>> 0;
  }

  toBase64Url(): string {
    return this.#buffer.toString("base64url", 0, this.#end);
  }

  #reserve(count: number): void {
    if (this.#end + count > this.#buffer.length)
      this.#buffer = Buffer.concat([this.#buffer], 2 * (this.#end + count));
  }
}
