import { isDeepStrictEqual } from "node:util";
import { LRUCache } from "lru-cache";
import { customerConnection } from "../../orders/connections.js";
import type { Session, Viewer } from "../../graph/context.js";
import { Refusal } from "../refusal.js";
import type { Caller } from "./tokens.js";

export function requireCaller(caller: Caller | undefined): Caller {
  if (caller) return caller;
  throw new Refusal(
    "UNAUTHENTICATED",
    'This needs a token. Send the header "Authorization: Bearer <token>".',
  );
}

export function requireStaff(caller: Caller | undefined, action: string): void {
  if (requireCaller(caller).role !== "staff") throw new Refusal("FORBIDDEN", `Only staff may ${action}.`);
}

/** Asked on every request, so archiving a customer ends their access at once. */
export async function viewerOf(caller: Caller, db: Session): Promise<Viewer> {
  if (caller.role === "staff") return caller;
  const customer = await customerConnection.find(
    { db, viewer: { role: "staff" } },
    { handle: caller.handle },
  );
  if (customer?.status === "ACTIVE" && customer.archivedAt === null) {
    return { role: "customer", customerId: customer.customerId };
  }
  throw new Refusal("FORBIDDEN", "The token's customer is unknown, not yet authorized, or archived.");
}

/** The last viewer that each handle was found to be. It is only a guess at the next. */
const lastViewers = new LRUCache<string, Viewer>({ max: 10_000 });

/** Runs a read as the caller. A customer seen before is checked meanwhile, and the result is dropped if that disagrees. */
export async function readAs<Result>(
  caller: Caller,
  db: Session,
  read: (viewer: Viewer) => Promise<Result>,
): Promise<Result> {
  if (caller.role === "staff") return read(caller);
  const guess = lastViewers.get(caller.handle);
  const [checked, guessed] = await Promise.allSettled([viewerOf(caller, db), guess && read(guess)]);
  if (checked.status === "rejected") {
    lastViewers.delete(caller.handle);
    throw checked.reason;
  }
  lastViewers.set(caller.handle, checked.value);
  if (!isDeepStrictEqual(guess, checked.value)) return read(checked.value);
  if (guessed.status === "rejected") throw guessed.reason;
  return guessed.value as Result;
}
