import {
  execute,
  Kind,
  OperationTypeNode,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from "graphql";
import { compileQuery, isCompiledQuery } from "graphql-jit";
import { costOf } from "../limits/cost.js";
import { fragmentsOf } from "../limits/shape.js";

type Variables = Record<string, unknown>;
type Run = (context: object, variables: Variables) => Promise<ExecutionResult> | ExecutionResult;

/** What can be worked out once for an operation of a valid document. */
export class Plan {
  readonly cost: (variables: Variables) => number;
  /** Whether it asks about the schema and nothing else. */
  readonly isIntrospection: boolean;
  readonly #schema: GraphQLSchema;
  readonly #document: DocumentNode;
  readonly #compilable: boolean;
  #compiled?: Run;
  #hasRun = false;

  constructor(
    schema: GraphQLSchema,
    document: DocumentNode,
    readonly operation: OperationDefinitionNode,
    paths: readonly string[],
  ) {
    this.#schema = schema;
    this.#document = document;
    this.cost = costOf(schema, operation, fragmentsOf(document));
    this.isIntrospection = operation.selectionSet.selections.every(
      (node) => node.kind === Kind.FIELD && node.name.value.startsWith("__"),
    );
    // graphql-jit goes on to the next mutation after one fails, where the specification stops.
    this.#compilable =
      operation.operation === OperationTypeNode.QUERY && !this.isIntrospection && suitsJit(paths);
  }

  /**
   * Compiling costs several runs, so it waits for the second. The variables are already coerced, which
   * gives graphql-js's messages and defaults either way; coercing them again changes nothing.
   */
  run(context: object, variables: Variables): Promise<ExecutionResult> | ExecutionResult {
    if (this.#hasRun && this.#compilable) this.#compiled ??= this.#compile();
    this.#hasRun = true;
    return this.#compiled ? this.#compiled(context, variables) : this.#interpret(context, variables);
  }

  #interpret(contextValue: object, variableValues: Variables): Promise<ExecutionResult> | ExecutionResult {
    const operationName = this.operation.name?.value;
    return execute({
      schema: this.#schema,
      document: this.#document,
      operationName,
      contextValue,
      variableValues,
    });
  }

  #compile(): Run {
    const options = { disablingCapturingStackErrors: true, useExperimentalPathBasedSkipInclude: true };
    const compiled = compileQuery(this.#schema, this.#document, this.operation.name?.value, options);
    // It cannot compile a variable inside a list, for one.
    if (!isCompiledQuery(compiled)) return (context, variables) => this.#interpret(context, variables);
    return (context, variables) => compiled.query(undefined, context, variables);
  }
}

/** graphql-jit names things by joining a path with "_", and builds results as object literals. */
function suitsJit(paths: readonly string[]): boolean {
  const names = new Set(paths.map((path) => path.replaceAll(".", "_")));
  return names.size === paths.length && !paths.some((path) => path.endsWith(".__proto__"));
}
