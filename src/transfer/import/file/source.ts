import { randomUUID } from "node:crypto";
import { open, unlink, writeFile, type FileHandle } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import type { Readable } from "node:stream";
import { errorCode } from "../../../db/failure.js";
import { Refusal } from "../refusal.js";

/** Bytes that can be read more than once, since the encoding and the date order depend on all of them. */
export interface Source {
  readonly size: number;
  chunks(): AsyncGenerator<Buffer>;
  close(): Promise<void>;
}

const CHUNK_BYTES = 64 * 1024;

const REASONS: Record<string, string> = {
  ENOENT: "There is no such file.",
  ENOTDIR: "There is no such file.",
  EACCES: "There is no permission to read it.",
  EISDIR: "It is a folder. Name the files in it.",
};

/** `-` is standard input. */
export async function openSource(file: string): Promise<Source> {
  try {
    if (file === "-") return await sourceOf(await spool(process.stdin));
    const handle = await open(file);
    const isPlainFile = (await handle.stat()).isFile();
    return await sourceOf(isPlainFile ? handle : await spool(handle.createReadStream()));
  } catch (error) {
    const reason = REASONS[errorCode(error) ?? ""];
    throw reason ? new Refusal(reason) : error;
  }
}

/** Copies a pipe to a file that has no name, so that nothing is left of it however the process ends. */
async function spool(pipe: Readable): Promise<FileHandle> {
  const name = path.join(tmpdir(), `pagebound-${randomUUID()}`);
  const handle = await open(name, "wx+", 0o600).catch((cause: unknown) => {
    throw new Error(`Cannot keep a copy of the input in ${tmpdir()}. Set TMPDIR.`, { cause });
  });
  try {
    await unlink(name);
    await writeFile(handle, pipe);
    return handle;
  } catch (error) {
    await handle.close();
    throw error;
  }
}

async function sourceOf(handle: FileHandle): Promise<Source> {
  const { size } = await handle.stat();
  async function* chunks(): AsyncGenerator<Buffer> {
    for (let position = 0; position < size;) {
      const length = Math.min(CHUNK_BYTES, size - position);
      const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(length), 0, length, position);
      if (bytesRead === 0) throw new Refusal("It got shorter while it was being read.");
      position += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  }
  return { size, chunks, close: () => handle.close() };
}
