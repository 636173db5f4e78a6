import { and, eq, isNull, sql, type SQL } from "drizzle-orm";
import { QueryBuilder } from "drizzle-orm/pg-core";
import { LRUCache } from "lru-cache";
import { isStorableText } from "../../engine/index.js";
import { customers } from "../../db/tables.js";
import type { PoolOrTransaction, Viewer } from "../../api/context.js";
import { prepared } from "../../api/prepared.js";
import type { Companion } from "../databases/request-db.js";
import { Refusal } from "../refusal.js";
import type { Caller } from "./tokens.js";

export function tokenNeeded(): Refusal {
  return new Refusal(
    "UNAUTHENTICATED",
    'This needs a token. Send the header "Authorization: Bearer <token>".',
  );
}

export function requireCaller(caller: Caller | undefined): Caller {
  if (caller) return caller;
  throw tokenNeeded();
}

export function requireStaff(caller: Caller | undefined, action: string): void {
  if (requireCaller(caller).role !== "staff") throw new Refusal("FORBIDDEN", `Only staff may ${action}.`);
}

const KEY = { customerId: customers.customerId };
const isAdmitted = (handle: string): SQL | undefined =>
  and(eq(customers.handle, handle), sql`${customers.status} = 'ACTIVE'`, isNull(customers.archivedAt));
const SELECT_ADMITTED = new QueryBuilder().select(KEY).from(customers).where(isAdmitted("")).toSQL().sql;

/** Who had each handle when it was last looked up. This is only ever a guess. */
const lastSeen = new LRUCache<string, bigint>({ max: 10_000 });

/** Asked on every request, so archiving a customer ends their access at once. */
export async function viewerOf(caller: Caller, db: PoolOrTransaction): Promise<Viewer> {
  if (caller.role === "staff") return { role: "staff" };
  const { handle } = caller;
  const [found] = isStorableText(handle)
    ? await prepared(db.select(KEY).from(customers).where(isAdmitted(handle)))
    : [];
  lastSeen.set(handle, found?.customerId);
  if (found) return { role: "customer", customerId: found.customerId };
  throw new Refusal("FORBIDDEN", "The token's customer is unknown, not yet authorized, or archived.");
}

/**
 * For a customer who has been seen before: whom to read as, and the lookup to send with the read, which saves a round
 * trip. What is read may be shown only if the guess then `holds`.
 */
export function guessViewer(caller: Caller): Guess | undefined {
  if (caller.role === "staff") return undefined;
  const customerId = lastSeen.get(caller.handle);
  if (customerId === undefined) return undefined;
  const lookup: Companion = { text: SELECT_ADMITTED, parameters: [caller.handle] };
  const holds = (): boolean => String(lookup.rows?.[0]?.[0]) === String(customerId);
  return { viewer: { role: "customer", customerId }, lookup, holds };
}

interface Guess {
  readonly viewer: Viewer;
  readonly lookup: Companion;
  holds(): boolean;
}
