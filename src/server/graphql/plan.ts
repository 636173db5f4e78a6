import {
  execute,
  GraphQLSchema,
  OperationTypeNode,
  print,
  separateOperations,
  visit,
  type DocumentNode,
  type ExecutionResult,
  type OperationDefinitionNode,
} from "graphql";
import type { Measure, Variables } from "../limits.js";
import type { Limits } from "../refusal.js";
import { compile, specialisationKey, specialise, suitsJit, type Compiled } from "./compile.js";
import { isOwnField } from "./schema.js";

/** Compiling blocks the server and its code takes memory, so beyond these graphql-js does the work. */
const MOST_COMPILED_SELECTIONS = 200;
const MOST_SPECIALISATIONS = 8;

export interface PlanOptions {
  readonly schema: GraphQLSchema;
  readonly limits: Limits;
  /** Whether an application's middlewares run around every field. */
  readonly hasMiddlewares: boolean;
}

/** What can be worked out once for an operation of a valid document: its cost, and its compiled code. */
export class Plan {
  /** Whether it asks about the schema and nothing else. */
  readonly isIntrospection: boolean;
  readonly writes: boolean;
  /** Whether it would run a resolver or a middleware that an application has added. */
  readonly usesExtensions: boolean;
  readonly #schema: GraphQLSchema;
  /** The operation and its fragments as they are run, without the document's other operations. */
  readonly #executable: DocumentNode;
  readonly #compilable: boolean;
  readonly #compiled = new Map<string, Compiled | undefined>();
  #keyOf?: (variables: Variables) => string | undefined;
  #printed?: string;
  #hasRun = false;

  constructor(
    { schema, hasMiddlewares }: PlanOptions,
    readonly document: DocumentNode,
    readonly operation: OperationDefinitionNode,
    readonly measure: Measure,
  ) {
    const alone = separateOperations(document)[operation.name?.value ?? ""] ?? document;
    const isLive = operation.operation === OperationTypeNode.SUBSCRIPTION;
    [this.#schema, this.#executable] = isLive ? asQuery(schema, alone) : [schema, alone];
    this.writes = operation.operation === OperationTypeNode.MUTATION;
    this.usesExtensions = hasMiddlewares || ![...measure.fields].every(isOwnField);
    this.isIntrospection = measure.fields.size === 0;
    // A middleware may give any of our fields a value that graphql-jit would pass on unchecked.
    this.#compilable =
      !hasMiddlewares && !this.isIntrospection && measure.selections <= MOST_COMPILED_SELECTIONS;
  }

  get printed(): string {
    return (this.#printed ??= print(this.document));
  }

  /** Compiling costs as much as several runs, so graphql-js does the first and graphql-jit the later ones. */
  run(
    contextValue: object,
    given: Variables,
    coerced: Variables,
  ): Promise<ExecutionResult> | ExecutionResult {
    const mayCompile = this.#hasRun && this.#compilable && !isWatchedByPlugin(contextValue);
    this.#hasRun = true;
    const compiled = mayCompile ? this.#compiledFor(coerced) : undefined;
    if (compiled) return compiled(contextValue, coerced);
    return execute({ schema: this.#schema, document: this.#executable, contextValue, variableValues: given });
  }

  #compiledFor(variables: Variables): Compiled | undefined {
    this.#keyOf ??= suitsJit(this.#schema, this.#executable)
      ? specialisationKey(this.#schema, this.#executable)
      : () => undefined;
    const key = this.#keyOf(variables);
    if (key === undefined) return undefined;
    if (!this.#compiled.has(key) && this.#compiled.size < MOST_SPECIALISATIONS)
      this.#compiled.set(key, compile(this.#schema, specialise(this.#executable, variables)));
    return this.#compiled.get(key);
  }
}

const liveSchemas = new WeakMap<GraphQLSchema, GraphQLSchema>();

/** Each run of a subscription is a query whose root is `Subscription`. The engine prefetches only for queries. */
function asQuery(schema: GraphQLSchema, document: DocumentNode): [GraphQLSchema, DocumentNode] {
  const live =
    liveSchemas.get(schema) ??
    new GraphQLSchema({ ...schema.toConfig(), query: schema.getSubscriptionType(), subscription: undefined });
  liveSchemas.set(schema, live);
  const operation = OperationTypeNode.QUERY;
  return [live, visit(document, { OperationDefinition: { leave: (node) => ({ ...node, operation }) } })];
}

/**
 * For a plugin with `willResolveField`, Apollo puts the hook on the context under a symbol, and wraps the schema's
 * resolvers. Code that was compiled earlier would still call the unwrapped ones.
 */
function isWatchedByPlugin(contextValue: object): boolean {
  return Object.getOwnPropertySymbols(contextValue).length > 0;
}
