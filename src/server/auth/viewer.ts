import { and, eq, isNull, sql } from "drizzle-orm";
import type { Viewer } from "../../api/context.js";
import { preparedStatement, type Given } from "../../api/prepared.js";
import { guarded, type Guard } from "../../db/guarded.js";
import type { Pools } from "../../db/pools.js";
import { customers } from "../../db/tables.js";
import { isStorableText } from "../../engine/index.js";
import { Refusal } from "../refusal.js";
import type { Caller } from "./tokens.js";

/** Refuses a request with no token, or with one that is good only for metrics. */
export function requireCaller(caller: Caller | undefined): Caller {
  if (!caller)
    throw new Refusal(
      "UNAUTHENTICATED",
      'This needs a token. Send the header "Authorization: Bearer <token>".',
    );
  if (caller.role === "metrics") throw new Refusal("FORBIDDEN", "This token may only read /metrics.");
  return caller;
}

export function requireStaff(caller: Caller | undefined, action: string): void {
  if (requireCaller(caller).role !== "staff") throw new Refusal("FORBIDDEN", `Only staff may ${action}.`);
}

const selectAdmitted = preparedStatement(customers, (db, { handle }: Given<{ handle: string }>) =>
  db
    .select({ customerId: customers.customerId })
    .from(customers)
    .where(
      and(eq(customers.handle, handle), sql`${customers.status} = 'ACTIVE'`, isNull(customers.archivedAt)),
    ),
);

/**
 * Asked before every request, so archiving a customer ends their access at once. Only the primary will do, since a
 * replica may still have the handle as another customer's.
 */
export async function viewerOf(caller: Caller, primary: Pools, guard?: Guard): Promise<Viewer> {
  if (caller.role === "staff") return { role: "staff" };
  const handle = caller.role === "customer" && isStorableText(caller.handle) ? caller.handle : undefined;
  await primary.inspect();
  const [found] =
    handle === undefined ? [] : await selectAdmitted(guarded(primary.queries, guard), { handle });
  if (found) return { role: "customer", customerId: found.customerId };
  throw new Refusal("FORBIDDEN", "The token's customer is unknown, not yet authorized, or archived.");
}
