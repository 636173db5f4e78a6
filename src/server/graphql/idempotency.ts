import { and, eq, not, or, SQL, sql } from "drizzle-orm";
import { GraphQLError, type ExecutionResult, type FormattedExecutionResult } from "graphql";
import { hash } from "node:crypto";
import type { PoolOrTransaction } from "../../api/context.js";
import { preparedStatement, type Given } from "../../api/prepared.js";
import { errorCode, UNIQUE_VIOLATION } from "../../db/failure.js";
import { idempotencyKeys } from "../../db/journal-tables.js";
import type { Caller } from "../auth/tokens.js";
import { Refusal } from "../refusal.js";

/** A request that came with an Idempotency-Key, as two digests. */
export interface Repeatable {
  readonly key: string;
  /** Under which the key is stored for callers that cannot be told apart, and was by 0.3.0 for all with no subject. */
  readonly sharedKey: string;
  readonly request: string;
}

interface Request {
  readonly caller: Pick<Caller, "subject" | "tokenId">;
  /** As graphql-js prints it, so that its layout does not matter. */
  readonly document: string;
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
  const { caller, document, operationName, variables } = request;
  const sharedKey = digest(caller.subject, key);
  const isOwn = caller.subject === undefined && caller.tokenId !== undefined;
  return {
    key: isOwn ? digest(null, key, caller.tokenId) : sharedKey,
    sharedKey,
    request: digest(document, operationName, variables),
  };
}

/** Thrown in a transaction whose key an earlier request has used. */
export class KeyTaken extends Error {}

/**
 * Makes the key this transaction's, and waits while another holds it. If the key is taken, the statement fails, so
 * that PostgreSQL runs none of those that were sent behind it.
 */
export async function claimKey(tx: PoolOrTransaction, repeatable: Repeatable): Promise<void> {
  try {
    await insertKey(tx, repeatable);
  } catch (error) {
    throw errorCode(error) === UNIQUE_VIOLATION ? new KeyTaken() : error;
  }
}

const insertKey = preparedStatement(idempotencyKeys, (db, { key, sharedKey, request }: Given<Repeatable>) => {
  const expired = db.$with("expired").as(
    db
      .delete(idempotencyKeys)
      .where(and(eq(idempotencyKeys.key, key), isOld))
      .returning({ key: idempotencyKeys.key }),
  );
  // Reading `expired` makes the deletion come first.
  return db
    .with(expired)
    .insert(idempotencyKeys)
    .values({
      key: sql`coalesce((select key from expired), (select key from ${idempotencyKeys} where ${isRepeat(sharedKey, request)}), ${key})`,
      request,
    });
});

function isRepeat(key: SQL | string, request: SQL | string): SQL | undefined {
  return and(eq(idempotencyKeys.key, key), eq(idempotencyKeys.request, request), not(isOld));
}

/** For a key that is taken. Undefined if it has expired since. */
export async function firstReply(
  db: PoolOrTransaction,
  { key, sharedKey, request }: Repeatable,
): Promise<ExecutionResult | undefined> {
  const [first] = await db
    .select()
    .from(idempotencyKeys)
    .where(or(and(eq(idempotencyKeys.key, key), not(isOld)), isRepeat(sharedKey, request)));
  if (!first) return undefined;
  if (first.request === request && first.reply) return revive(first.reply);
  throw new Refusal("CONFLICT", "This Idempotency-Key was used for another request in the last 24 hours.");
}

/** Comes last in its transaction, so the old keys that it locks cannot be part of a deadlock. */
export const keepReply = preparedStatement(
  idempotencyKeys,
  (db, { key, reply }: Given<{ key: string; reply: string }>) =>
    db
      .with(db.$with("cleared", {}).as(clearOldKeys))
      .update(idempotencyKeys)
      .set({ reply })
      .where(eq(idempotencyKeys.key, key)),
);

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
  return hash("sha256", JSON.stringify(values), "base64url");
}
