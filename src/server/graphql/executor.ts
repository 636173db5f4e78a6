import { isDeepStrictEqual } from "node:util";
import { getVariableValues, type ExecutionResult, type GraphQLSchema } from "graphql";
import { errorCode } from "../../db/failure.js";
import { IN_FAILED_TRANSACTION } from "../../db/transaction.js";
import type { PoolOrTransaction, Viewer } from "../../api/context.js";
import { guessViewer, requireCaller, viewerOf } from "../auth/viewer.js";
import type { Databases } from "../databases/databases.js";
import type { Pools } from "../databases/pools.js";
import { requestDb } from "../databases/request-db.js";
import type { Limits } from "../limits/limit.js";
import { checkReplySize } from "../limits/reply-size.js";
import { checkVariables } from "../limits/shape.js";
import type { RequestContext, RequestDetails } from "./context.js";
import { distinctErrors } from "./field-errors.js";
import { repeatable } from "./idempotency.js";
import type { Plan } from "./plan.js";
import { publicError, variableErrors } from "./public-error.js";
import type { Variables } from "./specialise.js";
import { inTransaction } from "./transaction.js";

export interface ExecutorOptions {
  readonly schema: GraphQLSchema;
  readonly limits: Limits;
  readonly databases: Databases;
}

export const MOST_ERRORS = 20;

/**
 * Runs an operation that has been admitted: a query on a replica or the primary, a mutation in one transaction.
 * The checks that need no SQL come first. Throws a Refusal if the whole request is turned away.
 */
export async function executeOperation(
  { schema, limits, databases }: ExecutorOptions,
  plan: Plan,
  given: Variables,
  context: RequestContext,
): Promise<ExecutionResult> {
  checkVariables(given, limits);
  const definitions = plan.operation.variableDefinitions ?? [];
  const { coerced, errors } = getVariableValues(schema, definitions, given, { maxErrors: MOST_ERRORS });
  if (errors) return { errors: variableErrors(errors) };
  const { needsPrimary } = plan.checkCost(coerced, limits);

  const { caller, pagebound: details } = context;
  const { pending, idempotencyKey } = details;
  const run = async (): Promise<ExecutionResult> =>
    replyOf(await plan.run(context, given, coerced), details, limits);
  if (plan.isIntrospection) return run();

  const admitted = requireCaller(caller);
  function runOn(db: PoolOrTransaction, viewer: Viewer): Promise<ExecutionResult> {
    context.viewer = viewer;
    context.db = db;
    pending.bytesRead = 0;
    return run();
  }
  if (plan.writes) {
    const request = {
      subject: caller?.subject,
      document: plan.printed,
      operationName: plan.operation.name?.value,
      variables: coerced,
    };
    return inTransaction(requestDb(pending, databases.primary), {
      repeatable: repeatable(idempotencyKey, request),
      onlyInDatabase: !plan.usesExtensions,
      async run(tx) {
        await databases.primary.shards.beforeWrite(tx);
        return runOn(tx, await viewerOf(admitted, tx));
      },
    });
  }
  async function readOn(pools: Pools): Promise<ExecutionResult> {
    await pools.shards.beforeRead(pools.queries);
    // An application's code runs only for a viewer who is known for certain.
    const guess = plan.usesExtensions ? undefined : guessViewer(admitted);
    const db = requestDb(pending, pools, guess?.lookup);
    const early = guess && (await runOn(db, guess.viewer));
    if (early && guess.holds()) return early;
    const viewer = await viewerOf(admitted, db);
    return early && isDeepStrictEqual(viewer, guess.viewer) ? early : runOn(db, viewer);
  }
  return needsPrimary ? readOn(databases.primary) : databases.read(readOn, errorCodes);
}

/** A result as the client may have it. Throws if the request was stopped, or the reply is too large. */
function replyOf(
  result: ExecutionResult,
  { pending, report }: RequestDetails,
  limits: Limits,
): ExecutionResult {
  pending.check();
  const { data } = result;
  // One failed statement fails every row that waited for it, and is worth one line of the log.
  let reported: string | undefined;
  const errors = result.errors
    ?.filter((error) => errorCode(error.originalError) !== IN_FAILED_TRANSACTION)
    .map((error) => publicError(error, (cause) => (reported ??= report(cause))));
  pending.reserve(checkReplySize({ data, errors }, limits));
  pending.check();
  return errors ? { data, errors: distinctErrors(data, errors) } : result;
}

function errorCodes({ errors = [] }: ExecutionResult): unknown[] {
  return errors.map(({ extensions }) => extensions.code);
}
