import { randomUUID } from "node:crypto";
import { open, unlink, writeFile, type FileHandle } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { errorCode } from "../../db/failure.js";
import { BadInput } from "../refusal.js";

/** A file's bytes, from the top on each call. The date order and the decimal mark may take a pass of their own. */
export type Source = (onProgress?: (done: number) => void) => AsyncGenerator<Buffer>;

/** What a gzip file or a workbook may unpack to. */
export const MAX_UNPACKED_GIB = 2;

export const SAVE_AS = 'Open it in a spreadsheet, save it as .xlsx or "CSV UTF-8", and import that.';

/** A chunk's rows are alive together. With more of them, the garbage collector takes them for long-lived. */
const CHUNK_BYTES = 16 * 1024;
/** Each read waits for another thread, so it takes several chunks. */
const READ_BYTES = 16 * CHUNK_BYTES;

const REASONS: Record<string, string> = {
  ENOENT: "There is no such file.",
  ENOTDIR: "There is no such file.",
  EACCES: "There is no permission to read it.",
  EISDIR: "It is a folder. Name the files in it.",
};

/** `-` is standard input. */
export async function openFile(file: string): Promise<FileHandle> {
  try {
    if (file === "-") return await spool(process.stdin);
    const handle = await open(file);
    return (await handle.stat()).isFile() ? handle : await spool(handle.createReadStream());
  } catch (error) {
    const reason = REASONS[errorCode(error) ?? ""];
    throw reason ? new BadInput(reason) : error;
  }
}

/** Copies a stream to a file that has no name, so that nothing is left of it however the process ends. */
export async function spool(stream: AsyncIterable<Buffer | string>): Promise<FileHandle> {
  const name = path.join(tmpdir(), `pagebound-${randomUUID()}`);
  const handle = await open(name, "wx+", 0o600).catch((cause: unknown) => {
    throw new Error(`Cannot keep a copy of the input in ${tmpdir()}. Set TMPDIR.`, { cause });
  });
  try {
    await unlink(name);
    await writeFile(handle, stream);
    return handle;
  } catch (error) {
    await handle.close();
    throw error;
  }
}

export async function* bytesOf(handle: FileHandle, start: number, end: number): AsyncGenerator<Buffer> {
  for (let position = start; position < end;) {
    const length = Math.min(READ_BYTES, end - position);
    const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(length), 0, length, position);
    if (bytesRead === 0) throw new BadInput("It got shorter while it was being read.");
    position += bytesRead;
    for (let at = 0; at < bytesRead; at += CHUNK_BYTES)
      yield buffer.subarray(at, Math.min(at + CHUNK_BYTES, bytesRead));
  }
}

export async function sourceOf(handle: FileHandle, signal: AbortSignal | undefined): Promise<Source> {
  const { size } = await handle.stat();
  return async function* (onProgress) {
    let bytes = 0;
    for await (const chunk of bytesOf(handle, 0, size)) {
      signal?.throwIfAborted();
      yield chunk;
      onProgress?.((bytes += chunk.length) / size);
    }
  };
}

export function gunzipped(source: Source): Source {
  return async function* (onProgress) {
    const unpacked = pipeline(source(onProgress), createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
    let bytes = 0;
    try {
      for await (const chunk of unpacked as AsyncIterable<Buffer>) {
        if ((bytes += chunk.length) > MAX_UNPACKED_GIB * 2 ** 30) {
          throw new BadInput(`It unpacks to more than ${MAX_UNPACKED_GIB} GiB. Unpack it first.`);
        }
        yield chunk;
      }
    } catch (error) {
      throw errorCode(error)?.startsWith("Z_")
        ? new BadInput("It is a gzip file that is damaged or cut short.")
        : error;
    }
  };
}

/** Empty for an empty file. */
export async function headOf(source: Source): Promise<Buffer> {
  for await (const chunk of source()) return chunk;
  return Buffer.alloc(0);
}
