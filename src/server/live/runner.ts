import type { ApolloServer } from "@apollo/server";
import type { FormattedExecutionResult } from "graphql";
import { hash } from "node:crypto";
import pLimit, { type LimitFunction } from "p-limit";
import { withoutId, type Caller } from "../auth/tokens.js";
import { PendingRequest } from "../callers.js";
import type { Dependencies, RequestContext, RequestDetails } from "../graphql/context.js";
import type { Operation } from "../graphql/trusted-documents.js";
import type { Report } from "../logging.js";
import { Refusal, refusalFor } from "../refusal.js";
import type { Services } from "../services.js";
import type { Account } from "../turns.js";

/** What a subscription runs. */
export interface Job {
  /** Jobs with the same key give the same result, even to an application's plugins. */
  readonly key: string;
  readonly operation: Operation;
  readonly caller: Caller;
  readonly account: Account;
  readonly report: Report;
}

export interface Outcome extends Dependencies {
  readonly result: FormattedExecutionResult;
  /** The hash and the size of the result's JSON. */
  readonly digest: string;
  readonly bytes: number;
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
  readonly #ofCaller = new WeakMap<Account, LimitFunction>();
  /** Runs that have not begun, by key. They will see every change so far, so identical subscriptions can share them. */
  readonly #waiting = new Map<string, Run>();

  constructor(
    private readonly services: Services,
    private readonly apollo: ApolloServer<RequestContext>,
  ) {}

  /** A run is cancelled once the signals of all who share it have aborted. */
  async run(job: Job, signal: AbortSignal): Promise<Outcome> {
    const waiting = this.#waiting.get(job.key);
    const run = waiting && waiting.takers > 0 ? waiting : this.#enqueue(job);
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

  #enqueue(job: Job): Run {
    const { key, account } = job;
    const limit = this.#ofCaller.get(account) ?? pLimit(AT_ONCE_FOR_CALLER);
    this.#ofCaller.set(account, limit);
    const pending = new PendingRequest(account, this.services.settings, this.services.memoryQuota);
    const outcome = limit(this.#all, async () => {
      this.#waiting.delete(key);
      const live: Dependencies = {};
      const result = await this.#execute(job, pending, live);
      const json = JSON.stringify(result);
      return { ...live, result, digest: hash("sha256", json), bytes: json.length };
    });
    const run = { pending, outcome, takers: 0 };
    this.#waiting.set(key, run);
    return run;
  }

  async #execute(
    { operation, caller, report }: Job,
    pending: PendingRequest,
    live: Dependencies,
  ): Promise<FormattedExecutionResult> {
    const pagebound: RequestDetails = { pending, report, live };
    try {
      await pending.start();
      const contextValue = { caller: withoutId(caller), pagebound };
      const { body } = await this.apollo.executeOperation({ ...operation }, { contextValue });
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
