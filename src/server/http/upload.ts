import type { FastifyRequest } from "fastify";
import type { FileHandle } from "node:fs/promises";
import type { Readable } from "node:stream";
import { spool } from "../../import/file/source.js";
import { Refusal } from "../refusal.js";
import type { Settings } from "../settings.js";

export interface Upload {
  readonly name: string;
  readonly handle: FileHandle;
}

const MOST_FILES = 20;
const HOW = "Send the files as multipart/form-data, as `curl -F file=@orders.csv` does.";

/** Copies the files of a multipart body to disk. The caller closes them. */
export async function receiveFiles(request: FastifyRequest, settings: Settings): Promise<Upload[]> {
  const { PAGEBOUND_MAX_IMPORT_BYTES: limit, PAGEBOUND_RECEIVE_TIMEOUT_MS: patienceMs } = settings;
  if (!request.isMultipart()) throw new Refusal("BAD_REQUEST", HOW);
  const files: Upload[] = [];
  let bytes = 0;

  async function* counted(file: Readable): AsyncGenerator<Buffer> {
    for await (const chunk of readable(file as AsyncIterable<Buffer>)) {
      if ((bytes += chunk.length) > limit) throw tooLarge(limit);
      yield chunk;
    }
  }

  // A large file may take long, so only silence counts.
  request.socket.setTimeout(patienceMs);
  try {
    for await (const part of readable(request.parts({ limits: { fileSize: Infinity, fieldSize: 0 } }))) {
      if (part.type === "field")
        throw new Refusal("BAD_REQUEST", `${part.fieldname} is not a file. Options go in the query string.`);
      if (files.length === MOST_FILES) throw new Refusal("BAD_REQUEST", `Send at most ${MOST_FILES} files.`);
      files.push({ name: part.filename || "the file", handle: await spool(counted(part.file)) });
    }
    if (files.length === 0) throw new Refusal("BAD_REQUEST", `There is no file. ${HOW}`);
    return files;
  } catch (error) {
    await Promise.all(files.map(({ handle }) => handle.close()));
    throw error;
  } finally {
    request.socket.setTimeout(0);
  }
}

/** Many clients read no reply until they have sent everything, so the rest of a refused body is given some time. */
export function discardBody({ raw, socket }: FastifyRequest, settings: Settings): void {
  raw.unpipe().resume();
  if (raw.complete) return;
  setTimeout(() => raw.complete || socket.destroy(), settings.PAGEBOUND_RECEIVE_TIMEOUT_MS).unref();
}

/** Tells a fault of the body from one of our disk. */
async function* readable<Item>(items: AsyncIterable<Item>): AsyncGenerator<Item> {
  try {
    yield* items;
  } catch (error) {
    throw new Refusal("BAD_REQUEST", `The body is cut short or malformed: ${(error as Error).message}.`);
  }
}

function tooLarge(limit: number): Refusal {
  const message =
    `The files have too many bytes; the limit is ${limit} (PAGEBOUND_MAX_IMPORT_BYTES). ` +
    'Compress them with gzip, or run "pagebound import", which has no limit.';
  return new Refusal("QUERY_TOO_COSTLY", message, { limit }, 413);
}
