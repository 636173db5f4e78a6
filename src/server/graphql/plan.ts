import {
  execute,
  OperationTypeNode,
  print,
  separateOperations,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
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
    this.#schema = schema;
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
    const { document, operation } = this;
    const operationName = operation.name?.value;
    return execute({ schema: this.#schema, document, operationName, contextValue, variableValues: given });
  }

  #compiledFor(variables: Variables): Compiled | undefined {
    this.#keyOf ??= suitsJit(this.#schema, this.#alone())
      ? specialisationKey(this.#schema, this.#alone())
      : () => undefined;
    const key = this.#keyOf(variables);
    if (key === undefined) return undefined;
    if (!this.#compiled.has(key) && this.#compiled.size < MOST_SPECIALISATIONS)
      this.#compiled.set(key, compile(this.#schema, specialise(this.#alone(), variables)));
    return this.#compiled.get(key);
  }

  /** The operation and its fragments, without the document's other operations. */
  #alone(): DocumentNode {
    return separateOperations(this.document)[this.operation.name?.value ?? ""] ?? this.document;
  }
}

/**
 * For a plugin with `willResolveField`, Apollo puts the hook on the context under a symbol, and wraps the schema's
 * resolvers. Code that was compiled earlier would still call the unwrapped ones.
 */
function isWatchedByPlugin(contextValue: object): boolean {
  return Object.getOwnPropertySymbols(contextValue).length > 0;
}
