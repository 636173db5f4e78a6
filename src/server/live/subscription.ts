import type { FormattedExecutionResult, GraphQLFormattedError } from "graphql";
import type { SubscribePayload } from "graphql-ws";
import { hash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import type { Caller } from "../auth/tokens.js";
import { PendingRequest } from "../callers.js";
import { checkVariables } from "../limits.js";
import type { Report } from "../logging.js";
import type { Services } from "../services.js";
import type { Job, Outcome, Runner } from "./runner.js";
import type { Changes, Watcher } from "./watcher.js";

/** What the subscriptions of one server share. */
export interface LiveServices extends Services {
  readonly watcher: Watcher;
  readonly runner: Runner;
}

export interface Subscriber {
  readonly caller: Caller;
  /** Subscribers with the same id share their limits. */
  readonly id: string;
  readonly report: Report;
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
/** A subscription that times out this often before its first result is too slow, and its client is told. */
const MOST_TIMEOUTS = 3;
/** The fields that may lead to any order. */
const TO_ANY_ORDER = ["Customer.orders", "Product.orderLines"];
/** The fields that can show a customer or a product which no order has. */
const TO_MEMBERS = ["customer", "customers", "product", "products"].map((field) => `Subscription.${field}`);

/** What a run has read, beside the customers and products that are stored already. */
interface Reads {
  readonly orders: bigint | "any" | "none";
  /** Which customers and products there are. */
  readonly members: boolean;
  /** An application's own code may read any table. */
  readonly anyTable: boolean;
}

/** One subscription: an operation that is run at once, and again after each change that may alter its result. */
export class Subscription {
  readonly #stopping = new AbortController();
  /** Of the latest run. */
  #reads: Reads = { orders: "any", members: false, anyTable: false };
  /** Counts the reports of changes, whether or not they concerned what it read. */
  #reports = 0;
  #isStale = true;
  #timeouts = 0;
  #sentDigest?: string;
  #wake?: () => void;

  constructor(
    private readonly services: LiveServices,
    private readonly subscriber: Subscriber,
    private readonly payload: SubscribePayload,
  ) {}

  stop(): void {
    this.#stopping.abort();
    this.#wake?.();
  }

  /** Admits the subscription, and holds its part of the server's limits until its results end. */
  async *results(): AsyncGenerator<FormattedExecutionResult, void> {
    const { settings, accountOf, trusted, subscriptionQuota, memoryQuota, watcher } = this.services;
    const { caller, id, report } = this.subscriber;
    const operation = trusted.operationOf(this.payload);
    checkVariables(operation.variables ?? {}, settings);
    const account = accountOf(id);
    const json = JSON.stringify([
      caller.role,
      "handle" in caller && caller.handle,
      caller.subject,
      this.payload,
    ]);
    const job = { key: hash("sha256", json), operation, caller, account, report };

    subscriptionQuota.enter(account, 1);
    const request = new PendingRequest(account, settings, memoryQuota);
    const unwatch = watcher.watch((changes) => this.#notice(changes));
    try {
      request.receive(json.length);
      request.throwIfStopped();
      while (await this.#untilStale()) yield* this.#refresh(job);
    } finally {
      unwatch();
      request.end();
      subscriptionQuota.leave(account, 1);
    }
  }

  #notice({ orderIds, isWide, hasOtherMembers }: Changes): void {
    this.#reports++;
    const { orders, members, anyTable } = this.#reads;
    const ofOrders = orders === "any" ? orderIds.size > 0 : orders !== "none" && orderIds.has(orders);
    if (!isWide && !ofOrders && !(members && hasOtherMembers) && !anyTable) return;
    this.#isStale = true;
    this.#wake?.();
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
  async *#refresh(job: Job): AsyncGenerator<FormattedExecutionResult, void> {
    const { result, digest, bytes } = await this.#run(job);
    if (this.#stopping.signal.aborted || digest === this.#sentDigest) return;
    const reply = new PendingRequest(job.account, this.services.settings, this.services.memoryQuota);
    try {
      reply.reserve(bytes);
      const codes = (result.errors ?? []).map(({ extensions }) => extensions?.code);
      const isTooSlow = !this.#sentDigest && codes.includes("TIMEOUT") && ++this.#timeouts >= MOST_TIMEOUTS;
      if (!isTooSlow && (reply.stopped || codes.some((code) => PASSING.includes(code)))) {
        this.#isStale = true;
        return await sleep(RETRY_MS, undefined, { ref: false });
      }
      if (!result.data || isTooSlow) throw new SubscriptionFailed(result.errors ?? []);
      this.#sentDigest = digest;
      yield result;
    } finally {
      reply.end();
    }
  }

  async #run(job: Job): Promise<Outcome> {
    const reportsBefore = this.#reports;
    this.#isStale = false;
    const outcome = await this.services.runner.run(job, this.#stopping.signal);
    const { source, plan, orderId } = outcome;
    // Apollo may forget a persisted query while its subscription lasts.
    job.operation.query ??= source;
    const selects = (fields: string[]): boolean => fields.some((field) => plan?.measure.fields.has(field));
    const members = selects(TO_MEMBERS);
    const orders = selects(TO_ANY_ORDER) ? "any" : members ? "none" : (orderId ?? "any");
    const reads: Reads = { orders, members, anyTable: plan?.usesExtensions ?? false };
    // The reports that came during the run were judged by what the run before it had read.
    if (!isDeepStrictEqual(reads, this.#reads) && this.#reports !== reportsBefore) this.#isStale = true;
    this.#reads = reads;
    return outcome;
  }
}
