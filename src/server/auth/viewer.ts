import { customerConnection } from "../../orders/connections.js";
import type { PoolOrTransaction, Viewer } from "../../graph/context.js";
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

/** Asked on every request, so archiving a customer ends their access at once. */
export async function viewerOf(caller: Caller, db: PoolOrTransaction): Promise<Viewer> {
  if (caller.role === "staff") return { role: "staff" };
  const customer = await customerConnection.find(
    { db, viewer: { role: "staff" } },
    { handle: caller.handle },
  );
  if (customer?.status === "ACTIVE" && customer.archivedAt === null) {
    return { role: "customer", customerId: customer.customerId };
  }
  throw new Refusal("FORBIDDEN", "The token's customer is unknown, not yet authorized, or archived.");
}
