import type {
  ApolloServerPlugin,
  GraphQLRequest,
  GraphQLRequestContext,
  GraphQLRequestListener,
} from "@apollo/server";
import { GraphQLError, OperationTypeNode, type DocumentNode, type OperationDefinitionNode } from "graphql";
import { requireCaller, requireStaff, tokenNeeded } from "../auth/viewer.js";
import { checkShape } from "../limits/shape.js";
import type { RequestContext } from "./context.js";
import { mediaTypeFor } from "./media-type.js";
import { Plan, type PlanOptions } from "./plan.js";
import { requestError } from "./public-error.js";

type Listener = GraphQLRequestListener<RequestContext>;

/**
 * The Apollo plugin that decides whether an operation may run: by the size of its document, and by its caller.
 * It comes before an application's plugins, so their `didResolveOperation` sees only what it has admitted.
 */
export class Admission implements ApolloServerPlugin<RequestContext> {
  /** These live as long as Apollo's cache keeps the document. */
  readonly #plans = new WeakMap<OperationDefinitionNode, Plan>();
  readonly #oversized = new WeakMap<DocumentNode, Error>();

  constructor(
    private readonly options: PlanOptions,
    private readonly introspection: boolean,
  ) {}

  requestDidStart({
    request,
    response,
    contextValue,
  }: GraphQLRequestContext<RequestContext>): Promise<Listener> {
    tidy(request);
    contextValue.pagebound.response = response;
    const { trustedText } = contextValue.pagebound;
    if (trustedText) {
      request.query = trustedText;
      // The id need not be the hash of the text, which Apollo would check.
      request.extensions &&= { ...request.extensions, persistedQuery: undefined };
    }
    const maySeeSchema = this.introspection || contextValue.caller;
    return Promise.resolve(
      maySeeSchema ? this.#listener : { ...this.#listener, willSendResponse: hideSchema },
    );
  }

  planFor(document: DocumentNode, operation: OperationDefinitionNode): Plan {
    let plan = this.#plans.get(operation);
    if (!plan) this.#plans.set(operation, (plan = new Plan(this.options, document, operation)));
    return plan;
  }

  readonly #listener: Listener = {
    parsingDidStart: (requestContext) => Promise.resolve(() => Promise.resolve(this.#bound(requestContext))),

    // Not async: an error that is thrown at once keeps Apollo from calling the later plugins.
    didResolveOperation: ({ request, response, document, operation, contextValue }) => {
      const { caller, pagebound } = contextValue;
      // The first is for the refusal, if the client accepts neither of our types.
      response.http.headers.set("content-type", mediaTypeFor());
      response.http.headers.set("content-type", mediaTypeFor(request.http?.headers.get("accept")));
      const oversized = this.#oversized.get(document);
      if (oversized) throw oversized;
      if (!operation) {
        const name = request.operationName;
        throw invalid(name ? `There is no operation named "${name}".` : "Give an operationName.");
      }
      const isSubscription = operation.operation === OperationTypeNode.SUBSCRIPTION;
      if (isSubscription && !pagebound.live)
        throw invalid(
          "A subscription needs a WebSocket to this URL, with the graphql-ws protocol.",
          operation,
        );
      if (!isSubscription && pagebound.live)
        throw invalid(
          `Send a ${operation.operation} over HTTP. The WebSocket is for subscriptions.`,
          operation,
        );

      const plan = this.planFor(document, operation);
      if (!plan.isIntrospection) requireCaller(caller);
      if (plan.writes) requireStaff(caller, "write");
      return Promise.resolve();
    },
  };

  /**
   * Validating a large document can take quadratic time, but a plugin may refuse a request only after validation.
   * So Apollo gets an empty document to validate in its place, and `didResolveOperation` refuses that.
   */
  #bound(requestContext: { document?: DocumentNode }): void {
    const { document } = requestContext;
    if (!document) return;
    try {
      checkShape(document, this.options.limits);
    } catch (refusal) {
      requestContext.document = { ...document, definitions: [] };
      this.#oversized.set(requestContext.document, refusal as Error);
    }
  }
}

/** What is wrong with a document tells much of the schema, so a caller with no token is only asked for one. */
const hideSchema: Listener["willSendResponse"] = ({ errors, response }) => {
  if (errors?.[0]?.extensions.code === "GRAPHQL_VALIDATION_FAILED") {
    const { status, headers, body } = tokenNeeded();
    response.http.status = status;
    for (const [name, value] of headers) response.http.headers.set(name, value);
    response.body = { kind: "single", singleResult: { errors: [body] } };
  }
  return Promise.resolve();
};

function invalid(message: string, nodes?: OperationDefinitionNode): GraphQLError {
  return requestError(new GraphQLError(message, { nodes }), "GRAPHQL_VALIDATION_FAILED");
}

/** Mends two values that Apollo would misread. */
function tidy(request: GraphQLRequest): void {
  if (request.operationName === "") request.operationName = undefined;
  const persisted = request.extensions?.persistedQuery as { sha256Hash?: unknown } | undefined;
  // Apollo would use any hash as a key, but refuses a persisted query with no version.
  if (persisted && typeof persisted.sha256Hash !== "string") request.extensions = { persistedQuery: {} };
}
