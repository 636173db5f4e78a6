import type { FastifyReply } from "fastify";
import type { PendingRequest } from "../fairness/pending-request.js";

/** A body of up to this many bytes is not worth counting. */
const SMALL_BYTES = 4096;
/** About what a value takes in memory beside its text. A list of empty objects is twenty times its JSON. */
const VALUE_BYTES = 32;
const [COMMA, BRACKET, BRACE] = Buffer.from(",[{");

/** Reserves what a body will take once parsed, as it arrives, and refuses the request when that cannot be held. */
export function weighBody(reply: FastifyReply, pending: PendingRequest): void {
  const { headers, raw } = reply.request;
  if (!headers["transfer-encoding"] && Number(headers["content-length"] ?? 0) <= SMALL_BYTES) return;
  raw.on("data", (chunk: string | Buffer) => {
    if (reply.sent) return;
    pending.receive(weightOf(String(chunk)));
    if (pending.stopped) void reply.header("connection", "close").send(pending.stopped);
  });
}

/** About how many bytes this takes once parsed. */
export function weightOf(json: string): number {
  let values = 0;
  for (let index = 0; index < json.length; index++) {
    const code = json.charCodeAt(index);
    if (code === COMMA || code === BRACKET || code === BRACE) values++;
  }
  return json.length + VALUE_BYTES * values;
}
