import {
  getVariableValues,
  OperationTypeNode,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
} from "graphql";
import { errorCode } from "../../db/failure.js";
import type { Context, Session } from "../../graph/context.js";
import type { Caller } from "../auth/tokens.js";
import { readAs, requireCaller, requireStaff } from "../auth/viewer.js";
import type { Databases } from "../databases/databases.js";
import type { Pools } from "../databases/pools.js";
import { sessionOf } from "../databases/visit-session.js";
import type { Visit } from "../fairness/visit.js";
import type { Limits } from "../limits/limit.js";
import { checkReplySize } from "../limits/reply-size.js";
import { checkVariableLists } from "../limits/shape.js";
import { distinctErrors } from "./field-errors.js";
import { repeatable } from "./idempotency.js";
import { Plan } from "./plan.js";
import { Planner } from "./planner.js";
import { publicError, requestError, variableErrors } from "./public-error.js";
import { inTransaction } from "./transaction.js";

export interface Operation {
  readonly document: DocumentNode;
  readonly operationName?: string;
  readonly variables?: Record<string, unknown>;
  readonly caller: Caller | undefined;
  readonly visit: Visit;
  readonly idempotencyKey: string | undefined;
  /** Logs an unexpected error, and returns what to tell the client. */
  readonly report: (cause: unknown) => string;
}

export interface ExecutorOptions {
  readonly schema: GraphQLSchema;
  readonly limits: Limits;
  readonly introspection: boolean;
  readonly databases: Databases;
}

const MOST_ERRORS = 20;
/** What each statement says after the one that failed. */
const IN_FAILED_TRANSACTION = "25P02";

/** From a parsed document to its result. Every check that needs no SQL comes first. Throws a Refusal. */
export function createExecutor(options: ExecutorOptions): (operation: Operation) => Promise<ExecutionResult> {
  const { schema, limits, databases, introspection } = options;
  const planner = new Planner(schema, limits, introspection);

  return async (operation) => {
    const { document, operationName, variables = {}, caller, visit } = operation;
    const plan = planner.plan(document, operationName);
    if (!(plan instanceof Plan)) {
      // What is wrong with a document tells much of the schema.
      if (!introspection) requireCaller(caller);
      return { errors: plan.map((error) => requestError(error, "GRAPHQL_VALIDATION_FAILED")) };
    }

    const writes = plan.operation.operation === OperationTypeNode.MUTATION;
    if (!plan.isIntrospection) requireCaller(caller);
    if (writes) requireStaff(caller, "write");

    checkVariableLists(variables, limits);
    const { coerced, errors } = getVariableValues(
      schema,
      plan.operation.variableDefinitions ?? [],
      variables,
      { maxErrors: MOST_ERRORS },
    );
    if (errors) return { errors: variableErrors(errors) };
    const { needsPrimary } = plan.checkCost(coerced, limits);
    if (plan.isIntrospection) return replyOf(await plan.run({}, coerced), operation, limits);

    const runOn = (db: Session): Promise<ExecutionResult> =>
      readAs(requireCaller(caller), db, async (viewer) => {
        visit.bytesRead = 0;
        return replyOf(await plan.run({ db, viewer } satisfies Context, coerced), operation, limits);
      });
    if (writes) {
      const request = {
        subject: caller?.subject,
        document,
        operationName: plan.operation.name?.value,
        variables: coerced,
      };
      return inTransaction(
        sessionOf(visit, databases.primary),
        repeatable(operation.idempotencyKey, request),
        (tx) => databases.primary.shards.beforeWrite(tx).then(() => runOn(tx)),
      );
    }
    const readOn = (pools: Pools): Promise<ExecutionResult> => {
      const read = (): Promise<ExecutionResult> => runOn(sessionOf(visit, pools));
      return pools.shards.beforeRead(pools.queries)?.then(read) ?? read();
    };
    return needsPrimary ? readOn(databases.primary) : databases.read(readOn, errorCodes);
  };
}

/** A result as the client may have it. Throws if the request was stopped, or the reply is too large. */
function replyOf(result: ExecutionResult, { visit, report }: Operation, limits: Limits): ExecutionResult {
  visit.check();
  const { data } = result;
  // One failed statement fails every row that waited for it, and is worth one line of the log.
  let reported: string | undefined;
  const errors = result.errors
    ?.filter((error) => errorCode(error.originalError) !== IN_FAILED_TRANSACTION)
    .map((error) => publicError(error, (cause) => (reported ??= report(cause))));
  visit.book(checkReplySize({ data, errors }, limits));
  visit.check();
  return errors ? { data, errors: distinctErrors(data, errors) } : result;
}

function errorCodes({ errors = [] }: ExecutionResult): unknown[] {
  return errors.map(({ extensions }) => extensions.code);
}
