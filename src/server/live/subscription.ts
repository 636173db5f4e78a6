import { hash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { ApolloServer } from "@apollo/server";
import type { FormattedExecutionResult, GraphQLFormattedError } from "graphql";
import type { SubscribePayload } from "graphql-ws";
import { withoutId, type Caller } from "../auth/tokens.js";
import { PendingRequest } from "../fairness/pending-request.js";
import type { Usage } from "../fairness/usage.js";
import type { RequestContext, RequestDetails } from "../graphql/context.js";
import { weightOf } from "../http/body-weight.js";
import { checkDocumentLength } from "../limits/shape.js";
import { Refusal, refusalFor } from "../refusal.js";
import type { Services } from "../services.js";
import type { RunQueue } from "./run-queue.js";
import type { Watch, Watcher } from "./watcher.js";

/** What the subscriptions of one server share. */
export interface LiveServices extends Services {
  readonly apollo: ApolloServer<RequestContext>;
  readonly watcher: Watcher;
  readonly queue: RunQueue;
}

export interface Subscriber {
  readonly caller: Caller;
  /** Subscribers with the same id share their limits. */
  readonly id: string;
  readonly report: (cause: unknown) => string;
}

/** Ends a subscription whose operation gave no data. */
export class SubscriptionFailed extends Error {
  constructor(readonly errors: readonly GraphQLFormattedError[]) {
    super(errors[0]?.message);
  }
}

/** The codes of failures that pass by themselves, such as a restart of the database. */
const PASSING: unknown[] = ["UNAVAILABLE", "TIMEOUT", "ABORTED"];
const RETRY_MS = 1000;

/** One subscription: an operation that is run through Apollo at once, and again after each change that may alter it. */
export class Subscription implements Watch {
  readonly handle: string | undefined;
  readonly #services: LiveServices;
  readonly #subscriber: Subscriber;
  readonly #payload: SubscribePayload;
  /** The latest run, which holds the memory for its result until that has been sent. */
  #run?: PendingRequest;
  /** The order that the latest run read, if it read no other. */
  #onlyOrder?: bigint;
  #isStale = true;
  #isStopped = false;
  #wake?: () => void;

  constructor(services: LiveServices, subscriber: Subscriber, payload: SubscribePayload) {
    this.#services = services;
    this.#subscriber = subscriber;
    this.#payload = payload;
    this.handle = subscriber.caller.role === "customer" ? subscriber.caller.handle : undefined;
  }

  notify(orderIds?: ReadonlySet<bigint>): void {
    if (orderIds && this.#onlyOrder !== undefined && !orderIds.has(this.#onlyOrder)) return;
    this.#isStale = true;
    this.#wake?.();
  }

  stop(): void {
    this.#isStopped = true;
    this.#run?.stop(new Refusal("CANCELLED", "The subscription has ended."));
    this.#wake?.();
  }

  /**
   * Gives each result that differs from the one before. Nothing is run while a result waits to be taken, so the
   * changes that a slow client misses are merged into its next result.
   */
  async *results(): AsyncGenerator<FormattedExecutionResult, void> {
    const { settings, trusted, subscriptionQuota, memoryQuota, watcher, queue } = this.#services;
    const usage = this.#usage();
    checkDocumentLength(this.#payload, settings);
    const trustedText = trusted.textFor(this.#payload);
    subscriptionQuota.enter(usage, 1);
    const request = new PendingRequest(usage, settings, memoryQuota);
    try {
      request.receive(weightOf(JSON.stringify(this.#payload)));
      request.check();
      await watcher.add(this);
      let sent: string | undefined;
      while (await this.#untilStale()) {
        const result = await queue.run(this.#subscriber.id, () => this.#execute(trustedText));
        if (this.#isStopped) return;
        const digest = hash("sha256", JSON.stringify(result));
        const mayPass = sent && result.errors?.some(({ extensions }) => PASSING.includes(extensions?.code));
        if (!mayPass && digest !== sent) {
          if (!result.data) throw new SubscriptionFailed(result.errors ?? []);
          yield result;
          sent = digest;
        }
        this.#run?.end();
        if (mayPass) await sleep(RETRY_MS, undefined, { ref: false }).then(() => this.notify());
      }
    } finally {
      watcher.delete(this);
      this.#run?.end();
      request.end();
      subscriptionQuota.leave(usage, 1);
    }
  }

  /** False if the subscription is stopped first. */
  async #untilStale(): Promise<boolean> {
    if (!this.#isStale && !this.#isStopped) await new Promise<void>((resolve) => (this.#wake = resolve));
    return !this.#isStopped;
  }

  async #execute(trustedText: string | undefined): Promise<FormattedExecutionResult> {
    if (this.#isStopped) return {};
    const { settings, memoryQuota, apollo } = this.#services;
    const { caller, report } = this.#subscriber;
    const { query, operationName, variables, extensions } = this.#payload;
    const pending = (this.#run = new PendingRequest(this.#usage(), settings, memoryQuota));
    // Until the resolver has found its order, a change to any order counts.
    [this.#isStale, this.#onlyOrder] = [false, undefined];
    const live = { dependsOnlyOn: (orderId: bigint) => (this.#onlyOrder = orderId) };
    const pagebound: RequestDetails = { pending, report, trustedText, live };
    try {
      await pending.throttle();
      pending.usage.chargeEventLoop(performance.now());
      const { body } = await apollo.executeOperation(
        {
          query,
          operationName: operationName ?? undefined,
          variables: variables ?? undefined,
          extensions: extensions ?? undefined,
        },
        { contextValue: { caller: withoutId(caller), pagebound } },
      );
      // As over HTTP, this lets the result be collected before Apollo's response is.
      delete pagebound.response?.body;
      // The schema has no @defer, so no reply comes in parts.
      return body.kind === "single" ? body.singleResult : {};
    } catch (error) {
      return { errors: [refusalFor(error, report).body] };
    }
  }

  #usage(): Usage {
    return this.#services.tracker.noteRequest(this.#subscriber.id, performance.now());
  }
}
