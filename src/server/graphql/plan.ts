import {
  execute,
  Kind,
  OperationTypeNode,
  separateOperations,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from "graphql";
import { estimatorOf, type Estimate } from "../limits/cost.js";
import { checkIntrospectionSize } from "../limits/introspection-size.js";
import { overLimit, type Limits } from "../limits/limit.js";
import { fragmentsOf, type Fragments } from "../limits/shape.js";
import { compile, suitsJit, type Run } from "./compile.js";
import { specialisationKey, specialise, type Variables } from "./specialise.js";

/** Compiling blocks the server and its code takes memory, so beyond these graphql-js does the work. */
const MOST_COMPILED_SELECTIONS = 200;
const MOST_SPECIALISATIONS = 8;

/** What can be worked out once for an operation of a valid document. */
export class Plan {
  /** Whether it asks about the schema and nothing else. */
  readonly isIntrospection: boolean;
  readonly #schema: GraphQLSchema;
  readonly #document: DocumentNode;
  readonly #fragments: Fragments;
  readonly #estimate: (variables: Variables) => Estimate;
  readonly #mayAskAboutSchema: boolean;
  readonly #compilable: boolean;
  readonly #compiled = new Map<string, Run>();
  #keyOf?: (variables: Variables) => string | undefined;
  #hasRun = false;

  /** `selections` counts the operation's with its fragments written out. */
  constructor(
    schema: GraphQLSchema,
    document: DocumentNode,
    readonly operation: OperationDefinitionNode,
    selections: number,
  ) {
    this.#schema = schema;
    this.#document = document;
    this.#fragments = fragmentsOf(document);
    this.#estimate = estimatorOf(schema, operation, this.#fragments);
    this.#mayAskAboutSchema = /__(schema|type)\b/.test(document.loc?.source.body ?? "__schema");
    this.isIntrospection = operation.selectionSet.selections.every(
      (node) => node.kind === Kind.FIELD && node.name.value.startsWith("__"),
    );
    // graphql-jit goes on to the next mutation after one fails, where the specification stops.
    this.#compilable =
      operation.operation === OperationTypeNode.QUERY &&
      !this.isIntrospection &&
      selections <= MOST_COMPILED_SELECTIONS;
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

  /** Takes coerced variables. Compiling costs several runs, so it waits for the second. */
  run(context: object, variables: Variables): Promise<ExecutionResult> | ExecutionResult {
    const run = this.#hasRun && this.#compilable ? this.#compiledFor(variables) : this.#interpret;
    this.#hasRun = true;
    return run(context, variables);
  }

  /** Coercing the variables again changes nothing. */
  readonly #interpret: Run = (contextValue, variableValues) =>
    execute({
      schema: this.#schema,
      document: this.#document,
      operationName: this.operation.name?.value,
      contextValue,
      variableValues,
    });

  #compiledFor(variables: Variables): Run {
    this.#keyOf ??= suitsJit(this.#alone())
      ? specialisationKey(this.#schema, this.#alone())
      : () => undefined;
    const key = this.#keyOf(variables);
    if (key === undefined) return this.#interpret;
    if (!this.#compiled.has(key) && this.#compiled.size < MOST_SPECIALISATIONS)
      this.#compiled.set(key, compile(this.#schema, specialise(this.#alone(), variables)) ?? this.#interpret);
    return this.#compiled.get(key) ?? this.#interpret;
  }

  /** The operation and its fragments, without the document's other operations. */
  #alone(): DocumentNode {
    return separateOperations(this.#document)[this.operation.name?.value ?? ""] ?? this.#document;
  }
}
