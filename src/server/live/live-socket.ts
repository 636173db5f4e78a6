import { parse, type ExecutionResult, type FormattedExecutionResult } from "graphql";
import { CloseCode, makeServer, type SubscribePayload } from "graphql-ws";
import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { WebSocket } from "ws";
import type { Caller } from "../auth/tokens.js";
import { schema } from "../graphql/schema.js";
import { reporter, type Report } from "../logging.js";
import { Refusal, refusalFor } from "../refusal.js";
import { Subscription, SubscriptionFailed, type LiveServices } from "./subscription.js";

/** graphql-ws wants a document, only to see that it is a subscription. Apollo parses the real one. */
const ANY_SUBSCRIPTION = parse("subscription { __typename }");
/** How often a token is verified again, since its key may have been withdrawn. */
const VERIFY_MS = 60_000;
/** How long a client with no good token has to subscribe, and so to learn why it is refused. */
const REFUSED_MS = 3000;
/** A client connects again on this close code, where an `error` message would end its subscription for good. */
const TRY_AGAIN_LATER = 1013;
const NO_TOKEN = 'This needs a token. Put { "authorization": "Bearer <token>" } in connectionParams.';

/** One client's WebSocket. graphql-ws speaks the protocol, and this keeps the token and the subscriptions. */
export class LiveSocket {
  readonly #subscriptions = new Set<Subscription>();
  readonly #report: Report;
  #caller?: Caller | Refusal;
  #tokenTimer?: NodeJS.Timeout;

  constructor(
    private readonly services: LiveServices,
    private readonly socket: WebSocket,
    private readonly request: IncomingMessage,
  ) {
    this.#report = reporter(services.logger, randomUUID());
  }

  serve(): void {
    const { socket, request } = this;
    const protocol = makeServer({
      onConnect: ({ connectionParams }) =>
        this.#verify(authorizationIn(connectionParams) ?? request.headers.authorization),
      onSubscribe: (_context, _id, payload) => ({ schema, document: ANY_SUBSCRIPTION, rootValue: payload }),
      subscribe: ({ rootValue }) => this.#subscribe(rootValue as SubscribePayload),
      // Apollo has formatted the results and the errors already.
      onNext: (_context, _id, _payload, _args, result) => result as FormattedExecutionResult,
      onError: (_context, _id, _payload, errors) => {
        const cause = errors[0]?.originalError;
        return cause instanceof SubscriptionFailed ? cause.errors : [refusalFor(cause, this.#report).body];
      },
    });
    const closed = protocol.opened(
      {
        protocol: socket.protocol,
        // This resolves once the system has taken the message. If it cannot, the socket closes.
        send: (message) => new Promise((resolve) => socket.send(message, () => resolve())),
        close: (code, reason) => socket.close(code, reason),
        onMessage: (handle) =>
          socket.on("message", (message: Buffer) => {
            handle(String(message)).catch(() => socket.close(CloseCode.BadRequest, "Invalid message"));
          }),
      },
      undefined,
    );
    socket.once("close", (code, reason) => {
      this.#end();
      void closed(code, String(reason));
    });
  }

  /** A client whose token is no good is let in for a moment, as a GraphQL error tells it more than a close code does. */
  async #verify(authorization: string | undefined): Promise<void> {
    const wasServed = this.#caller !== undefined;
    const caller = await this.services.authenticate(authorization).then(
      (found) => found ?? new Refusal("UNAUTHENTICATED", NO_TOKEN),
      (error: unknown) => refusalFor(error, this.#report),
    );
    this.#caller = caller;
    if (this.socket.readyState !== this.socket.OPEN) return;
    // The provider's keys are out of reach, which says nothing of the token.
    if (caller instanceof Refusal && caller.status >= 500)
      this.socket.close(TRY_AGAIN_LATER, "Try again shortly.");
    else if (!(caller instanceof Refusal)) {
      const ms = Math.min(VERIFY_MS, (caller.expiresAt ?? Infinity) - Date.now());
      this.#tokenTimer = setTimeout(() => void this.#verify(authorization), ms);
    } else if (wasServed) this.#forbid();
    else this.#tokenTimer = setTimeout(() => this.#forbid(), REFUSED_MS);
  }

  /** On this code a client connects again, with a new token if it has one. */
  #forbid(): void {
    this.socket.close(CloseCode.Forbidden, "The token is missing, wrong or expired.");
    this.#end();
  }

  #end(): void {
    clearTimeout(this.#tokenTimer);
    for (const subscription of this.#subscriptions) subscription.stop();
  }

  #subscribe(payload: SubscribePayload): AsyncIterableIterator<ExecutionResult> {
    const caller = this.#caller as Caller | Refusal;
    const subscriptions = this.#subscriptions;
    const { services, socket, request } = this;
    const report = this.#report;
    let subscription: Subscription | undefined;

    async function* results(): AsyncGenerator<unknown, void> {
      if (socket.readyState !== socket.OPEN) return;
      if (caller instanceof Refusal) throw caller;
      // In local mode nothing but the connection tells one caller from another.
      const id = caller.id ?? `port ${request.socket.remotePort}`;
      subscription = new Subscription(services, { caller, id, report }, payload);
      subscriptions.add(subscription);
      try {
        yield* subscription.results();
      } finally {
        subscriptions.delete(subscription);
      }
    }

    // A generator's own `return` would wait for its next result, which may never come.
    return Object.assign(results(), {
      return() {
        subscription?.stop();
        return Promise.resolve({ done: true, value: undefined });
      },
    }) as AsyncIterableIterator<ExecutionResult>;
  }
}

/** Sandbox and GraphiQL pass on the headers as they were typed, and some clients put them under `headers`. */
function authorizationIn(params: Readonly<Record<string, unknown>> = {}): string | undefined {
  const entries = [...Object.entries(params), ...Object.entries(params.headers ?? {})];
  const value: unknown = entries.find(([name]) => name.toLowerCase() === "authorization")?.[1];
  return typeof value === "string" ? value : undefined;
}
