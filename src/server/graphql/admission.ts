import type {
  ApolloServerPlugin,
  GraphQLRequest,
  GraphQLRequestContext,
  GraphQLRequestListener,
} from "@apollo/server";
import {
  GraphQLError,
  OperationTypeNode,
  type DefinitionNode,
  type DocumentNode,
  type GraphQLFormattedError,
  type OperationDefinitionNode,
} from "graphql";
import { requireCaller, requireStaff } from "../auth/viewer.js";
import { measure, type Measure } from "../limits.js";
import { refusalFor } from "../refusal.js";
import type { RequestContext, RequestDetails } from "./context.js";
import { requestError } from "./errors.js";
import { Plan, type PlanOptions } from "./plan.js";

type Context = GraphQLRequestContext<RequestContext>;

/** The statuses that GraphQL over HTTP has for what Apollo answers with 400 and 200. */
const UNPROCESSABLE = 422;
const PARTIAL_SUCCESS = 294;

/**
 * The Apollo plugin that decides whether an operation may run, by the size of its document and by its caller, and what
 * its client is told. It comes before an application's plugins, so their `didResolveOperation` sees only what it has admitted.
 */
export class Admission implements ApolloServerPlugin<RequestContext> {
  /** These live as long as Apollo's cache keeps the document. */
  readonly #measures = new WeakMap<DocumentNode, Map<DefinitionNode, Measure> | Error>();
  readonly #plans = new WeakMap<OperationDefinitionNode, Plan>();
  /** What a client is told in place of an error that a plugin threw. */
  readonly #standIns = new WeakMap<object, GraphQLFormattedError>();

  constructor(
    private readonly options: PlanOptions,
    private readonly introspection: boolean,
  ) {}

  requestDidStart({
    response,
    contextValue: { pagebound },
  }: Context): Promise<GraphQLRequestListener<RequestContext>> {
    pagebound.response = response;
    if (pagebound.mediaType) response.http.headers.set("content-type", pagebound.mediaType);
    return Promise.resolve(this.#listener);
  }

  /** Left to itself, Apollo would log the error's message. */
  unexpectedErrorProcessingRequest({
    requestContext,
    error,
  }: {
    requestContext: Context;
    error: Error;
  }): Promise<void> {
    throw refusalFor(error, requestContext.contextValue.pagebound.report);
  }

  standInFor(error: unknown): GraphQLFormattedError | undefined {
    return this.#standIns.get(error as object);
  }

  planFor(document: DocumentNode, operation: OperationDefinitionNode): Plan {
    let plan = this.#plans.get(operation);
    if (!plan) {
      const measures = this.#measures.get(document) as Map<DefinitionNode, Measure>;
      plan = new Plan(this.options, document, operation, measures.get(operation) as Measure);
      this.#plans.set(operation, plan);
    }
    return plan;
  }

  readonly #listener: GraphQLRequestListener<RequestContext> = {
    parsingDidStart: (context) => Promise.resolve(() => Promise.resolve(this.#measure(context))),

    // Not async: an error that is thrown at once keeps Apollo from calling the later plugins.
    didResolveOperation: ({ request, source, document, operation, contextValue }) => {
      const { caller, pagebound } = contextValue;
      const excess = this.#measures.get(document);
      if (excess instanceof Error) throw excess;
      const plan = this.planFor(document, requireOperation(operation, request, pagebound));
      if (!plan.isIntrospection || caller) requireCaller(caller);
      if (plan.writes) requireStaff(caller, "write");
      if (pagebound.live) Object.assign(pagebound.live, { source, plan });
      return Promise.resolve();
    },

    didEncounterErrors: ({ errors, contextValue }) => {
      for (const error of errors) {
        if (error.extensions.code) continue;
        this.#standIns.set(
          error,
          refusalFor(error.originalError ?? error, contextValue.pagebound.report).body,
        );
      }
      return Promise.resolve();
    },

    willSendResponse: ({ errors, response: { http, body }, contextValue: { caller } }) => {
      if (errors?.[0]?.extensions.code === "GRAPHQL_VALIDATION_FAILED") {
        // What is wrong with a document tells much of the schema.
        if (!this.introspection) requireCaller(caller);
        http.status = UNPROCESSABLE;
      }
      if (errors && body.kind === "single" && body.singleResult.data !== undefined)
        http.status ??= PARTIAL_SUCCESS;
      return Promise.resolve();
    },
  };

  /**
   * Validating a large document can take quadratic time, but a plugin may refuse a request only after validation.
   * So Apollo gets an empty document to validate in its place, and `didResolveOperation` refuses that.
   */
  #measure(context: { document?: DocumentNode }): void {
    const { document } = context;
    if (!document) return;
    try {
      this.#measures.set(document, measure(this.options.schema, document, this.options.limits));
    } catch (refusal) {
      context.document = { ...document, definitions: [] };
      this.#measures.set(context.document, refusal as Error);
    }
  }
}

function requireOperation(
  operation: OperationDefinitionNode | undefined,
  { operationName: name }: GraphQLRequest,
  { live }: RequestDetails,
): OperationDefinitionNode {
  const invalid = (message: string): GraphQLError =>
    requestError(new GraphQLError(message, { nodes: operation }), "GRAPHQL_VALIDATION_FAILED");
  if (!operation) throw invalid(name ? `There is no operation named "${name}".` : "Give an operationName.");
  const isSubscription = operation.operation === OperationTypeNode.SUBSCRIPTION;
  if (isSubscription && !live)
    throw invalid("A subscription needs a WebSocket to this URL, with the graphql-ws protocol.");
  if (!isSubscription && live)
    throw invalid(`Send a ${operation.operation} over HTTP. The WebSocket is for subscriptions.`);
  return operation;
}
