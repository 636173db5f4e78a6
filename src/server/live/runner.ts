import { hash } from "node:crypto";
import type { ApolloServer } from "@apollo/server";
import type { FormattedExecutionResult } from "graphql";
import type { SubscribePayload } from "graphql-ws";
import pLimit, { type LimitFunction } from "p-limit";
import { withoutId, type Caller } from "../auth/tokens.js";
import { PendingRequest } from "../fairness/pending-request.js";
import type { Usage } from "../fairness/usage.js";
import type { RequestContext, RequestDetails } from "../graphql/context.js";
import { Refusal, refusalFor } from "../refusal.js";
import type { Services } from "../services.js";

/** What a subscription runs. */
export interface Operation {
  /** Operations with the same key give the same result, even to an application's plugins. */
  readonly key: string;
  readonly payload: SubscribePayload;
  readonly trustedText: string | undefined;
  readonly caller: Caller;
  readonly usage: Usage;
  readonly report: (cause: unknown) => string;
}

export interface Outcome {
  readonly result: FormattedExecutionResult;
  /** The hash and the size of the result's JSON. */
  readonly digest: string;
  readonly bytes: number;
  /** The order that was read, if no other was. */
  readonly onlyOrder: bigint | undefined;
}

interface Run {
  readonly pending: PendingRequest;
  readonly outcome: Promise<Outcome>;
  /** How many subscriptions want the outcome. */
  takers: number;
}

const AT_ONCE = 32;
const AT_ONCE_FOR_CALLER = 4;

/**
 * Runs subscriptions through Apollo. One change may make thousands of them stale, so they take turns: ordinary
 * requests then do not wait behind them all, and one caller's subscriptions do not hold up another's.
 */
export class Runner {
  readonly #all = pLimit(AT_ONCE);
  readonly #ofCaller = new WeakMap<Usage, LimitFunction>();
  /** Runs that have not begun, by key. They will see every change so far, so identical subscriptions can share them. */
  readonly #waiting = new Map<string, Run>();

  constructor(
    private readonly services: Services,
    private readonly apollo: ApolloServer<RequestContext>,
  ) {}

  /** A run is cancelled once the signals of all who share it have aborted. */
  async run(operation: Operation, signal: AbortSignal): Promise<Outcome> {
    const waiting = this.#waiting.get(operation.key);
    const run = waiting && waiting.takers > 0 ? waiting : this.#enqueue(operation);
    const leave = (): void => {
      if (--run.takers === 0) run.pending.stop(new Refusal("CANCELLED", "The subscription has ended."));
    };
    run.takers++;
    signal.addEventListener("abort", leave);
    try {
      return await run.outcome;
    } finally {
      signal.removeEventListener("abort", leave);
    }
  }

  #enqueue(operation: Operation): Run {
    const { key, usage } = operation;
    const limit = this.#ofCaller.get(usage) ?? pLimit(AT_ONCE_FOR_CALLER);
    this.#ofCaller.set(usage, limit);
    const pending = new PendingRequest(usage, this.services.settings, this.services.memoryQuota);
    const outcome = limit(this.#all, async () => {
      this.#waiting.delete(key);
      let onlyOrder: bigint | undefined;
      const result = await this.#execute(operation, pending, { dependsOnlyOn: (id) => (onlyOrder = id) });
      const json = JSON.stringify(result);
      return { result, digest: hash("sha256", json), bytes: json.length, onlyOrder };
    });
    const run = { pending, outcome, takers: 0 };
    this.#waiting.set(key, run);
    return run;
  }

  async #execute(
    { payload, trustedText, caller, report }: Operation,
    pending: PendingRequest,
    live: RequestDetails["live"],
  ): Promise<FormattedExecutionResult> {
    const pagebound: RequestDetails = { pending, report, trustedText, live };
    const request = {
      query: payload.query,
      operationName: payload.operationName ?? undefined,
      variables: payload.variables ?? undefined,
      extensions: payload.extensions ?? undefined,
    };
    try {
      await pending.throttle();
      pending.usage.chargeEventLoop(performance.now());
      const contextValue = { caller: withoutId(caller), pagebound };
      const { body } = await this.apollo.executeOperation(request, { contextValue });
      // As over HTTP, this lets the result be collected before Apollo's response is.
      delete pagebound.response?.body;
      // The schema has no @defer, so no reply comes in parts.
      return body.kind === "single" ? body.singleResult : {};
    } catch (error) {
      return { errors: [refusalFor(error, report).body] };
    } finally {
      pending.end();
    }
  }
}
