import {
  execute,
  Kind,
  OperationTypeNode,
  print,
  separateOperations,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from "graphql";
import { estimatorOf, type Estimate } from "../limits/cost.js";
import { checkIntrospectionSize } from "../limits/introspection-size.js";
import { overLimit, type Limits } from "../limits/limit.js";
import { checkShape, fragmentsOf, type Fragments } from "../limits/shape.js";
import { compile, suitsJit, type Compiled } from "./compile.js";
import { specialisationKey, specialise, type Variables } from "./specialise.js";

/** Compiling blocks the server and its code takes memory, so beyond these graphql-js does the work. */
const MOST_COMPILED_SELECTIONS = 200;
const MOST_SPECIALISATIONS = 8;

export interface PlanOptions {
  readonly schema: GraphQLSchema;
  readonly limits: Limits;
  /** Whether a document would run a resolver or a middleware that an application has added. */
  readonly usesExtensions: (document: DocumentNode) => boolean;
}

/** What can be worked out once for an operation of a valid document: its cost, and its compiled code. */
export class Plan {
  /** Whether it asks about the schema and nothing else. */
  readonly isIntrospection: boolean;
  readonly writes: boolean;
  readonly usesExtensions: boolean;
  readonly #schema: GraphQLSchema;
  readonly #fragments: Fragments;
  readonly #estimate: (variables: Variables) => Estimate;
  readonly #mayAskAboutSchema: boolean;
  readonly #compilable: boolean;
  readonly #compiled = new Map<string, Compiled | undefined>();
  #keyOf?: (variables: Variables) => string | undefined;
  #printed?: string;
  #hasRun = false;

  constructor(
    { schema, limits, usesExtensions }: PlanOptions,
    readonly document: DocumentNode,
    readonly operation: OperationDefinitionNode,
  ) {
    this.#schema = schema;
    this.writes = operation.operation === OperationTypeNode.MUTATION;
    this.usesExtensions = usesExtensions(document);
    this.#fragments = fragmentsOf(document);
    this.#estimate = estimatorOf(schema, operation, this.#fragments);
    this.#mayAskAboutSchema = /__(schema|type)\b/.test(document.loc?.source.body ?? "__schema");
    this.isIntrospection = operation.selectionSet.selections.every(
      (node) => node.kind === Kind.FIELD && node.name.value.startsWith("__"),
    );
    // graphql-jit goes on to the next mutation after one fails, where the specification stops. It also differs
    // from graphql-js on custom scalars, enums and unions, in ways that we have ruled out only for our own fields.
    this.#compilable =
      !this.writes &&
      !this.isIntrospection &&
      (checkShape(document, limits).get(operation) ?? 0) <= MOST_COMPILED_SELECTIONS &&
      !this.usesExtensions;
  }

  get printed(): string {
    return (this.#printed ??= print(this.document));
  }

  /** Throws if, with these coerced variables, it asks for too much. */
  checkCost(variables: Variables, limits: Limits): Estimate {
    const estimate = this.#estimate(variables);
    const { cost, bytes } = estimate;
    if (cost > limits.PAGEBOUND_MAX_COST)
      throw overLimit(limits, "PAGEBOUND_MAX_COST", `The operation costs ${cost}`, { cost });
    if (bytes > limits.PAGEBOUND_MAX_REPLY_BYTES)
      throw overLimit(
        limits,
        "PAGEBOUND_MAX_REPLY_BYTES",
        `With full pages, the reply would have ${bytes} bytes or more`,
      );
    if (this.#mayAskAboutSchema)
      checkIntrospectionSize(this.#schema, this.operation, this.#fragments, variables, limits);
    return estimate;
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
    this.#keyOf ??= suitsJit(this.#alone())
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
