import {
  getVariableValues,
  OperationTypeNode,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
} from "graphql";
import type { Database } from "../../db/connect.js";
import type { Context } from "../../graph/context.js";
import type { Caller } from "../auth/tokens.js";
import { requireCaller, requireStaff, viewerOf } from "../auth/viewer.js";
import type { Databases } from "../databases.js";
import type { Gate } from "../limits/gate.js";
import { overLimit, type Limits } from "../limits/limit.js";
import { checkVariableLists } from "../limits/shape.js";
import { distinctErrors } from "./field-errors.js";
import { Plan } from "./plan.js";
import { Planner } from "./planner.js";
import { publicError, requestError } from "./public-error.js";

export interface Operation {
  readonly document: DocumentNode;
  readonly operationName?: string;
  readonly variables?: Record<string, unknown>;
  readonly caller: Caller | undefined;
  /** Logs an unexpected error, and returns what to tell the client. */
  readonly report: (cause: unknown) => string;
}

export interface ExecutorOptions {
  readonly schema: GraphQLSchema;
  readonly limits: Limits;
  readonly introspection: boolean;
  readonly databases: Databases;
  readonly gate: Gate;
}

const MOST_ERRORS = 20;

/** From a parsed document to its result. Every check that needs no SQL comes first. Throws a Refusal. */
export function createExecutor(options: ExecutorOptions): (operation: Operation) => Promise<ExecutionResult> {
  const { schema, limits, databases, gate } = options;
  const planner = new Planner(schema, limits, options.introspection);

  return async ({ document, operationName, variables = {}, caller, report }) => {
    const plan = planner.plan(document, operationName);
    if (!(plan instanceof Plan))
      return { errors: plan.map((error) => requestError(error, "GRAPHQL_VALIDATION_FAILED")) };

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
    if (errors) return { errors: errors.map((error) => requestError(error, "BAD_USER_INPUT")) };
    const { cost } = plan.estimate(coerced);
    if (cost > limits.PAGEBOUND_MAX_COST)
      throw overLimit(limits, "PAGEBOUND_MAX_COST", `The operation costs ${cost}`, { cost });
    if (plan.isIntrospection) return plan.run({}, coerced);

    const runOn = async (db: Database): Promise<ExecutionResult> => {
      const context: Context = { db, viewer: await viewerOf(requireCaller(caller), db) };
      const result = await plan.run(context, coerced);
      if (!result.errors) return result;
      // One failed statement fails every row that waited for it, and is worth one line of the log.
      let reported: string | undefined;
      const errors = result.errors.map((error) =>
        publicError(error, (cause) => (reported ??= report(cause))),
      );
      return { data: result.data, errors: distinctErrors(result.data, errors) };
    };
    return gate.pass(() =>
      writes ? runOn(databases.primary.queries) : databases.read(({ queries }) => runOn(queries), errorCodes),
    );
  };
}

function errorCodes({ errors = [] }: ExecutionResult): unknown[] {
  return errors.map(({ extensions }) => extensions.code);
}
