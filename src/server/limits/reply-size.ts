import { overLimit, type Limits } from "./limit.js";

/** A control character takes six bytes in JSON, and nothing takes more. */
const MOST_PER_CHARACTER = 6;

/**
 * Refuses a result whose JSON would be over the limit, and otherwise gives about its size. A result is small
 * beside its JSON when it holds one long text many times over, so this comes before any is written.
 */
export function checkReplySize(result: object, limits: Limits): number {
  const limit = limits.PAGEBOUND_MAX_REPLY_BYTES;
  const least = leastBytes(result);
  if (least * MOST_PER_CHARACTER <= limit) return least;
  const bytes = least > limit ? least : Buffer.byteLength(JSON.stringify(result));
  if (bytes <= limit) return bytes;
  throw overLimit(limits, "PAGEBOUND_MAX_REPLY_BYTES", `The reply would have ${bytes} bytes or more`);
}

function leastBytes(value: unknown): number {
  if (typeof value === "string") return value.length + 2;
  return typeof value === "object" && value !== null ? bytesWithin(value) : 1;
}

function bytesWithin(value: object): number {
  let bytes = 1;
  if (Array.isArray(value)) {
    for (const item of value) bytes += leastBytes(item) + 1;
    return bytes;
  }
  for (const key in value) {
    const inner = (value as Record<string, unknown>)[key];
    if (inner !== undefined) bytes += key.length + 4 + leastBytes(inner);
  }
  return bytes;
}
