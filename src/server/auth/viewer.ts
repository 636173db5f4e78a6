import DataLoader from "dataloader";
import { and, isNull, sql } from "drizzle-orm";
import { isStorableText } from "../../api/arguments.js";
import type { Viewer } from "../../api/context.js";
import { isIn, oneOrMany, preparedStatement, type Given, type OneOrMany } from "../../api/prepared.js";
import { guarded } from "../../db/guarded.js";
import type { Pools } from "../../db/pools.js";
import { customers } from "../../db/tables.js";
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

const selectAdmitted = preparedStatement(customers, (db, handles: Given<OneOrMany>) =>
  db
    .select({ handle: customers.handle, customerId: customers.customerId })
    .from(customers)
    .where(
      and(isIn(customers.handle, handles), sql`${customers.status} = 'ACTIVE'`, isNull(customers.archivedAt)),
    ),
);

/**
 * Gives the function that is asked before every request, so archiving a customer ends their access at once. Only the
 * primary will do, since a replica may still have a handle as another customer's. Nothing is remembered, but the requests
 * that arrive while one lookup is under way share the next.
 */
export function viewerFinder(primary: Pools): (caller: Caller) => Promise<Viewer> {
  const db = guarded(primary.queries);
  let underWay: Promise<unknown> = Promise.resolve();

  async function lookUp(handles: readonly string[]): Promise<(bigint | undefined)[]> {
    await primary.inspect();
    const found = await selectAdmitted(db, oneOrMany([...new Set(handles)]));
    const ids = new Map(found.map(({ handle, customerId }) => [handle, customerId]));
    return handles.map((handle) => ids.get(handle));
  }
  const lookups = new DataLoader<string, bigint | undefined>((handles) => (underWay = lookUp(handles)), {
    cache: false,
    batchScheduleFn: (send) => process.nextTick(() => void underWay.then(send, send)),
  });

  return async (caller) => {
    if (caller.role === "staff") return { role: "staff" };
    const isStorable = caller.role === "customer" && isStorableText(caller.handle);
    const customerId = isStorable ? await lookups.load(caller.handle) : undefined;
    if (customerId !== undefined) return { role: "customer", customerId };
    throw new Refusal("FORBIDDEN", "The token's customer is unknown, not yet authorized, or archived.");
  };
}
