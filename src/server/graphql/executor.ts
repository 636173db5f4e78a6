import { getVariableValues, type ExecutionResult, type GraphQLSchema } from "graphql";
import type { PoolOrTransaction, Viewer } from "../../api/context.js";
import { errorCode, IN_FAILED_TRANSACTION } from "../../db/failure.js";
import { guarded } from "../../db/guarded.js";
import type { Pools } from "../../db/pools.js";
import type { Databases } from "../../db/replicas.js";
import type { Caller } from "../auth/tokens.js";
import { requireCaller } from "../auth/viewer.js";
import { checkReplySize, checkVariables, type Variables } from "../limits.js";
import type { Limits } from "../refusal.js";
import type { RequestContext, RequestDetails } from "./context.js";
import { distinctErrors, publicError, variableErrors } from "./errors.js";
import { repeatable } from "./idempotency.js";
import type { Plan } from "./plan.js";
import { inTransaction } from "./transaction.js";

export interface ExecutorOptions {
  readonly schema: GraphQLSchema;
  readonly limits: Limits;
  readonly databases: Databases;
  readonly viewerOf: (caller: Caller) => Promise<Viewer>;
}

export const MOST_ERRORS = 20;

/**
 * Runs an operation that has been admitted: a query on a replica or the primary, a mutation in one transaction.
 * The checks that need no SQL come first. Throws a Refusal if the whole request is turned away.
 */
export async function executeOperation(
  { schema, limits, databases, viewerOf }: ExecutorOptions,
  plan: Plan,
  given: Variables,
  context: RequestContext,
): Promise<ExecutionResult> {
  checkVariables(given, limits);
  const definitions = plan.operation.variableDefinitions ?? [];
  const { coerced = {}, errors } = getVariableValues(schema, definitions, given, { maxErrors: MOST_ERRORS });
  if (errors) return { errors: variableErrors(errors) };
  plan.measure.checkCost(coerced);

  const { pending, idempotencyKey } = context.pagebound;
  async function run(db?: PoolOrTransaction): Promise<ExecutionResult> {
    context.db = db;
    pending.bytesRead = 0;
    return replyOf(await plan.run(context, given, coerced), context.pagebound, limits);
  }
  if (plan.isIntrospection) return run();

  const caller = requireCaller(context.caller);
  const { primary } = databases;
  context.viewer = await viewerOf(caller);
  const readOn = ({ queries }: Pools): Promise<ExecutionResult> => run(guarded(queries, pending));
  if (!plan.writes && !plan.measure.needsPrimary) return databases.read(readOn, errorCodes);

  await primary.inspect();
  if (!plan.writes) return readOn(primary);
  const request = {
    caller,
    document: plan.printed,
    operationName: plan.operation.name?.value,
    variables: coerced,
  };
  return inTransaction(guarded(primary.queries, pending), {
    repeatable: repeatable(idempotencyKey, request),
    onlyInDatabase: !plan.usesExtensions,
    async run(tx) {
      await primary.beforeWrite(tx);
      return run(tx);
    },
  });
}

/** A result as the client may have it. Throws if the request was stopped, or the reply is too large. */
function replyOf(
  result: ExecutionResult,
  { pending, report }: RequestDetails,
  limits: Limits,
): ExecutionResult {
  pending.throwIfStopped();
  const { data } = result;
  // One failed statement fails every row that waited for it, and is worth one line of the log.
  let reported: string | undefined;
  const errors = result.errors
    ?.filter((error) => errorCode(error.originalError) !== IN_FAILED_TRANSACTION)
    .map((error) => publicError(error, (cause) => (reported ??= report(cause))));
  pending.reserve(checkReplySize({ data, errors }, limits));
  pending.throwIfStopped();
  return errors ? { data, errors: distinctErrors(data, errors) } : result;
}

function errorCodes({ errors = [] }: ExecutionResult): unknown[] {
  return errors.map(({ extensions }) => extensions.code);
}
