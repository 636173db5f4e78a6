import type { Failure } from "../../import/refusal.js";
import type { Outcome as Success } from "../../import/report.js";
import { explainReply } from "../api/explain.js";
import { fetchWithToken } from "../api/session.js";
import { count } from "../ui/format.js";

export const MAX_BYTES = Number(document.documentElement.dataset.maxImportBytes);

export interface Progress {
  readonly file: string;
  readonly step: string;
  /** From 0 to 1. */
  readonly done: number;
}

export type Outcome = Success | Failure;

interface Sending {
  readonly files: readonly File[];
  readonly options: URLSearchParams;
  readonly signal: AbortSignal;
  readonly onProgress: (progress: Progress) => void;
}

/** The reply is a line of JSON for each step, and a last one with the outcome. */
export async function sendFiles({ files, options, signal, onProgress }: Sending): Promise<Outcome> {
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  if (bytes > MAX_BYTES) {
    const advice = 'Compress it with gzip, or run "npx pagebound import" with the server\'s settings.';
    return { problems: [`That is ${size(bytes)}, and this server takes ${size(MAX_BYTES)}. ${advice}`] };
  }

  const body = new FormData();
  for (const file of files) body.append("file", file);
  const reply = await fetchWithToken(`/import?progress=true&${options}`, { method: "POST", body, signal });
  if (!reply.ok || !reply.body) {
    // A proxy that gives up on the server cannot say what became of the upload.
    const code = reply.status > 500 ? "UNAVAILABLE" : undefined;
    return { problems: [explainReply(reply.status, await reply.text())], code };
  }

  let outcome: Outcome | undefined;
  for await (const line of linesOf(reply.body)) {
    const event = JSON.parse(line) as Outcome | { progress: Progress };
    if ("progress" in event) onProgress(event.progress);
    else outcome = event;
  }
  if (!outcome) throw new Error("The reply was cut short.");
  return outcome;
}

export function size(bytes: number): string {
  return bytes < 2 ** 20 ? `${count(bytes)} bytes` : `${count((bytes / 2 ** 20).toFixed(1))} MiB`;
}

async function* linesOf(body: NonNullable<Response["body"]>): AsyncGenerator<string> {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const lines = (rest + read.value).split("\n");
    rest = lines.pop() ?? "";
    yield* lines;
  }
}
