import { LRUCache } from "lru-cache";
import Negotiator from "negotiator";
import { Refusal } from "../refusal.js";

const OFFERED = ["application/json; charset=utf-8", "application/graphql-response+json; charset=utf-8"];
const chosen = new LRUCache<string, string>({ max: 100 });

/** The reply's media type. Apollo would choose it, or refuse, only after a mutation had been stored. */
export function mediaTypeFor(accept = ""): string {
  let type = chosen.get(accept);
  if (type) return type;
  type = new Negotiator({ headers: { accept: accept || "*/*" } }).mediaType(OFFERED);
  if (!type) {
    const message = "The accept header must allow application/json or application/graphql-response+json.";
    throw new Refusal("BAD_REQUEST", message, {}, 406);
  }
  chosen.set(accept, type);
  return type;
}
