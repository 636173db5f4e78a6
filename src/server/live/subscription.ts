import { hash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { FormattedExecutionResult, GraphQLFormattedError } from "graphql";
import type { SubscribePayload } from "graphql-ws";
import type { Caller } from "../auth/tokens.js";
import { PendingRequest } from "../fairness/pending-request.js";
import { weightOf } from "../http/body-weight.js";
import { checkDocumentLength, checkVariables } from "../limits/shape.js";
import type { Services } from "../services.js";
import type { Operation, Outcome, Runner } from "./runner.js";
import type { Watch, Watcher } from "./watcher.js";

/** What the subscriptions of one server share. */
export interface LiveServices extends Services {
  readonly watcher: Watcher;
  readonly runner: Runner;
}

export interface Subscriber {
  readonly caller: Caller;
  /** Subscribers with the same id share their limits. */
  readonly id: string;
  readonly report: (cause: unknown) => string;
}

/** Ends a subscription whose operation gave no data, or whose first run could not finish. */
export class SubscriptionFailed extends Error {
  constructor(readonly errors: readonly GraphQLFormattedError[]) {
    super(errors[0]?.message);
  }
}

/** The codes of failures that pass by themselves, such as a restart of the database. */
const PASSING: unknown[] = ["UNAVAILABLE", "TIMEOUT", "ABORTED"];
const RETRY_MS = 1000;

/** One subscription: an operation that is run at once, and again after each change that may alter its result. */
export class Subscription implements Watch {
  readonly handle: string | undefined;
  readonly #stopping = new AbortController();
  /** The order that the latest run read, if it read no other. */
  #onlyOrder?: bigint;
  /** Counts the reports of changes, whether or not they concerned that order. */
  #reports = 0;
  #isStale = true;
  #sentDigest?: string;
  #wake?: () => void;

  constructor(
    private readonly services: LiveServices,
    private readonly subscriber: Subscriber,
    private readonly payload: SubscribePayload,
  ) {
    this.handle = subscriber.caller.role === "customer" ? subscriber.caller.handle : undefined;
  }

  notify(orderIds?: ReadonlySet<bigint>): void {
    this.#reports++;
    if (orderIds && this.#onlyOrder !== undefined && !orderIds.has(this.#onlyOrder)) return;
    this.#isStale = true;
    this.#wake?.();
  }

  stop(): void {
    this.#stopping.abort();
    this.#wake?.();
  }

  /** Admits the subscription, and holds its part of the server's limits until its results end. */
  async *results(): AsyncGenerator<FormattedExecutionResult, void> {
    const { settings, tracker, trusted, subscriptionQuota, memoryQuota, watcher } = this.services;
    const { caller, id, report } = this.subscriber;
    const { payload } = this;
    checkDocumentLength(payload, settings);
    checkVariables(payload.variables ?? {}, settings);
    const trustedText = trusted.textFor(payload);
    const usage = tracker.noteRequest(id, performance.now());
    const key = hash("sha256", JSON.stringify([caller.role, this.handle, caller.subject, payload]));

    subscriptionQuota.enter(usage, 1);
    const request = new PendingRequest(usage, settings, memoryQuota);
    try {
      request.receive(weightOf(JSON.stringify(payload)));
      request.check();
      await watcher.add(this);
      const operation = { key, payload, trustedText, caller, usage, report };
      while (await this.#untilStale()) yield* this.#refresh(operation);
    } finally {
      watcher.delete(this);
      request.end();
      subscriptionQuota.leave(usage, 1);
    }
  }

  /** False if the subscription is stopped first. */
  async #untilStale(): Promise<boolean> {
    const { signal } = this.#stopping;
    if (!this.#isStale && !signal.aborted) await new Promise<void>((resolve) => (this.#wake = resolve));
    return !signal.aborted;
  }

  /**
   * Gives a new result, unless it is the one that was sent last. This ends only when the socket has taken the result,
   * so the changes that a slow client misses are merged into its next one.
   */
  async *#refresh(operation: Operation): AsyncGenerator<FormattedExecutionResult, void> {
    const { result, digest, bytes } = await this.#run(operation);
    if (this.#stopping.signal.aborted || digest === this.#sentDigest) return;
    const reply = new PendingRequest(operation.usage, this.services.settings, this.services.memoryQuota);
    try {
      reply.reserve(bytes);
      const mayPass =
        reply.stopped ?? result.errors?.some(({ extensions }) => PASSING.includes(extensions?.code));
      if (mayPass && this.#sentDigest) {
        await sleep(RETRY_MS, undefined, { ref: false });
        return this.notify();
      }
      reply.check();
      if (!result.data || mayPass) throw new SubscriptionFailed(result.errors ?? []);
      this.#sentDigest = digest;
      yield result;
    } finally {
      reply.end();
    }
  }

  async #run(operation: Operation): Promise<Outcome> {
    const { tracker, runner } = this.services;
    // A run counts as a request, for which other callers are made to leave room.
    tracker.noteRequest(this.subscriber.id, performance.now());
    const reportsBefore = this.#reports;
    this.#isStale = false;
    const outcome = await runner.run(operation, this.#stopping.signal);
    // The reports that came during the run were judged by what the run before it had read.
    if (outcome.onlyOrder !== this.#onlyOrder && this.#reports !== reportsBefore) this.#isStale = true;
    this.#onlyOrder = outcome.onlyOrder;
    return outcome;
  }
}
