import {
  getOperationAST,
  GraphQLError,
  NoSchemaIntrospectionCustomRule,
  specifiedRules,
  validate,
  type DocumentNode,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type ValidationRule,
} from "graphql";
import type { Limits } from "../limits/limit.js";
import { checkShape } from "../limits/shape.js";
import { Plan } from "./plan.js";

const MOST_ERRORS = 20;

/** Checks each document once. Its plans live as long as Apollo's document cache keeps it. */
export class Planner {
  readonly #plans = new WeakMap<DocumentNode, Map<OperationDefinitionNode, Plan>>();
  readonly #schema: GraphQLSchema;
  readonly #limits: Limits;
  readonly #rules: readonly ValidationRule[];

  constructor(schema: GraphQLSchema, limits: Limits, introspection: boolean) {
    this.#schema = schema;
    this.#limits = limits;
    this.#rules = introspection ? specifiedRules : [...specifiedRules, NoSchemaIntrospectionCustomRule];
  }

  /** The plan, or what is wrong with the document. Throws if it is over a limit. */
  plan(document: DocumentNode, operationName: string | undefined): Plan | readonly GraphQLError[] {
    const operation = getOperationAST(document, operationName);
    const known = operation && this.#plans.get(document)?.get(operation);
    if (known) return known;

    const sizes = checkShape(document, this.#limits);
    const errors = validate(this.#schema, document, this.#rules, { maxErrors: MOST_ERRORS });
    if (errors.length > 0) return errors;
    if (!operation) {
      return [
        new GraphQLError(
          operationName ? `There is no operation named "${operationName}".` : "Give an operationName.",
        ),
      ];
    }
    if (!this.#schema.getRootType(operation.operation)) {
      return [new GraphQLError(`There is no ${operation.operation} in this API.`, { nodes: operation })];
    }
    const plan = new Plan(this.#schema, document, operation, sizes.get(operation) ?? 0);
    this.#plans.set(
      document,
      (this.#plans.get(document) ?? new Map<OperationDefinitionNode, Plan>()).set(operation, plan),
    );
    return plan;
  }
}
