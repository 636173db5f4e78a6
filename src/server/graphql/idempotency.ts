import { createHash } from "node:crypto";
import { eq, sql } from "drizzle-orm";
import {
  GraphQLError,
  print,
  type DocumentNode,
  type ExecutionResult,
  type FormattedExecutionResult,
} from "graphql";
import { idempotencyKeys } from "../../db/journal-tables.js";
import type { PoolOrTransaction } from "../../graph/context.js";
import { prepared } from "../../graph/prepared.js";
import { Refusal } from "../refusal.js";

/** A request that came with an Idempotency-Key, as two digests. */
export interface Repeatable {
  readonly key: string;
  readonly request: string;
}

interface Request {
  /** Who the token says is calling. Callers with none share their keys. */
  readonly subject: string | undefined;
  readonly document: DocumentNode;
  readonly operationName: string | undefined;
  /** Coerced, so that neither their order nor a value's spelling matters. */
  readonly variables: Record<string, unknown>;
}

const LONGEST_KEY = 255;
const isOld = sql`${idempotencyKeys.usedAt} < now() - interval '24 hours'`;

/** Takes many more keys than a request adds, and waits for none. */
export const clearOldKeys = sql`
  delete from ${idempotencyKeys} where key = any (array(
    select key from ${idempotencyKeys} where ${isOld} order by used_at limit 1000 for update skip locked))`;

/** `key` is the header's value. */
export function repeatable(key: string | undefined, request: Request): Repeatable | undefined {
  if (key === undefined) return undefined;
  if (key.length === 0 || key.length > LONGEST_KEY)
    throw new Refusal("BAD_REQUEST", `Idempotency-Key must have from 1 to ${LONGEST_KEY} characters.`);
  const { subject, document, operationName, variables } = request;
  return { key: digest(subject, key), request: digest(print(document), operationName, variables) };
}

/** The first reply, or undefined if the key is now this transaction's. Waits while another holds it. */
export async function claimKey(
  tx: PoolOrTransaction,
  { key, request }: Repeatable,
): Promise<ExecutionResult | undefined> {
  const claimed = await prepared(
    tx
      .insert(idempotencyKeys)
      .values({ key, request })
      .onConflictDoUpdate({
        target: idempotencyKeys.key,
        set: { request, usedAt: sql`now()` },
        setWhere: isOld,
      })
      .returning({ key: idempotencyKeys.key }),
  );
  if (claimed.length > 0) return undefined;

  const [first] = await tx.select().from(idempotencyKeys).where(eq(idempotencyKeys.key, key));
  if (first?.request === request && first.reply) return revive(first.reply);
  throw new Refusal("CONFLICT", "This Idempotency-Key was used for another request in the last 24 hours.");
}

/** Comes last in its transaction, so the old keys that it locks cannot be part of a deadlock. */
export async function keepReply(
  tx: PoolOrTransaction,
  { key }: Repeatable,
  reply: ExecutionResult,
): Promise<void> {
  const cleared = tx.$with("cleared", {}).as(clearOldKeys);
  await prepared(
    tx
      .with(cleared)
      .update(idempotencyKeys)
      .set({ reply: JSON.stringify(reply) })
      .where(eq(idempotencyKeys.key, key)),
  );
}

function revive(reply: string): ExecutionResult {
  const { data, errors } = JSON.parse(reply) as FormattedExecutionResult;
  return {
    data,
    errors: errors?.map(({ message, path, extensions, locations }) =>
      Object.assign(new GraphQLError(message, { path, extensions }), { locations }),
    ),
  };
}

function digest(...values: unknown[]): string {
  return createHash("sha256").update(JSON.stringify(values)).digest("base64url");
}
