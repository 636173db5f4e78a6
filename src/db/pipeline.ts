import { LRUCache } from "lru-cache";
import type postgres from "postgres";

type Query = postgres.PendingQuery<postgres.Row[]>;

/** A statement whose turn may not have come. Awaiting `query` before `sent` would send it out of turn. */
export interface Queued {
  readonly query: Query;
  readonly sent: Promise<void>;
}

/** The texts that each session has prepared lately. The driver keeps more of them. */
const preparedIn = new WeakMap<object, LRUCache<string, true>>();

/**
 * Sends one transaction's statements in order, each without waiting for the answers to those before it. A statement
 * that is not yet prepared does wait, because the driver sends it in two halves. If we vanished while an earlier one
 * waited for a lock, PostgreSQL 15 and 16 would then wait for the second half for ever, and hold that lock.
 */
export class Pipeline {
  /** The first error. Within a transaction, it made PostgreSQL refuse all further statements. */
  failure: unknown;
  #first: Query | undefined;
  #count = 0;
  #sent = Promise.resolve();
  #answered: Promise<unknown> | undefined;

  constructor(
    private readonly connection: postgres.ReservedSql,
    /** Whether the connection prepares statements, and whether it may have several under way at all. */
    private readonly can: { readonly prepare: boolean; readonly overlap: boolean },
  ) {}

  add(text: string, parameters: never[] = [], options: postgres.UnsafeQueryOptions = {}): Queued {
    const query = this.connection.unsafe<postgres.Row[]>(text, parameters, options);
    // The first is BEGIN, which locks nothing, so any statement may follow it.
    const isEarly = ++this.#count <= 2;
    const mayOverlap = (): boolean => isEarly || parameters.length === 0 || this.#prepared().has(text);
    const earlier = this.#answered;
    this.#first ??= query;
    this.#sent = this.#sent
      .then(() => (this.can.overlap && mayOverlap() ? undefined : earlier))
      .then(() => void query.execute());
    // The driver's own `then` would send the query, and passes an error on only after the answers behind it.
    this.#answered = Promise.prototype.then.call(
      query,
      () => this.can.prepare && options.prepare && this.#prepared().set(text, true),
      (error: unknown) => (this.failure ??= error),
    );
    return { query, sent: this.#sent };
  }

  #prepared(): LRUCache<string, true> {
    // The driver notes the session on a query as it sends it, though its types show that only on the result.
    const session = (this.#first as { state?: object | null } | undefined)?.state ?? this;
    let texts = preparedIn.get(session);
    if (!texts) preparedIn.set(session, (texts = new LRUCache({ max: 200 })));
    return texts;
  }
}
