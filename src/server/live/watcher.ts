import { setTimeout as sleep } from "node:timers/promises";
import { and, eq, isNull, sql } from "drizzle-orm";
import { presentPlace, readChanges, type Place } from "../../api/changes/feed.js";
import { errorCode } from "../../db/failure.js";
import { customers } from "../../db/tables.js";
import type { PoolOrTransaction } from "../../api/context.js";
import type { Services } from "../services.js";

/** A subscription, as the watcher sees it. */
export interface Watch {
  /** The subscriber, if they are a customer. */
  readonly handle: string | undefined;
  /** Says that these orders have changed or, with no argument, that anything may have. */
  notify(orderIds?: ReadonlySet<bigint>): void;
}

/** When this many orders have changed at once, as in an import, we skip the rest and take it that all have. */
const MOST_CHANGES = 1000;
const CUSTOMER_CHECK_MS = 1000;
const RETRY_MS = 1000;

/**
 * Polls the change feed for all the subscriptions of this process, and only while there are any.
 * LISTEN would not pass a pooler, and NOTIFY would make the writers' commits take turns.
 */
export class Watcher {
  readonly #watches = new Set<Watch>();
  readonly #services: Services;
  readonly #db: PoolOrTransaction;
  #started?: Promise<void>;

  constructor(services: Services) {
    this.#services = services;
    this.#db = services.databases.primary.queries;
  }

  /** Once this has resolved, no change that commits will be missed. */
  add(watch: Watch): Promise<void> {
    this.#watches.add(watch);
    return (this.#started ??= presentPlace(this.#db).then(
      (place) => void this.#follow(place),
      (error: unknown) => {
        this.#started = undefined;
        throw error;
      },
    ));
  }

  delete(watch: Watch): void {
    this.#watches.delete(watch);
  }

  async #follow(place: Place): Promise<void> {
    const { settings, logger } = this.#services;
    let checkedAt = performance.now();
    let isFailing = false;
    for (;;) {
      await sleep(isFailing ? RETRY_MS : settings.PAGEBOUND_SUBSCRIPTION_POLL_MS, undefined, { ref: false });
      if (this.#watches.size === 0) break;
      try {
        place = await this.#reportChanges(place);
        if (performance.now() - checkedAt >= CUSTOMER_CHECK_MS) {
          await this.#checkCustomers();
          checkedAt = performance.now();
        }
        isFailing = false;
      } catch (error) {
        if (!isFailing && this.#watches.size > 0)
          logger.warn({ code: errorCode(error) }, "subscriptions cannot follow changes");
        isFailing = true;
      }
    }
    this.#started = undefined;
  }

  async #reportChanges(after: Place): Promise<Place> {
    const { start, changes, restarted } = await readChanges(this.#db, after, MOST_CHANGES);
    if (restarted || changes.length === MOST_CHANGES) {
      const place = await presentPlace(this.#db);
      for (const watch of this.#watches) watch.notify();
      return place;
    }
    const orderIds = new Set(changes.map(({ orderId }) => orderId));
    if (orderIds.size > 0) for (const watch of this.#watches) watch.notify(orderIds);
    return { ...start, position: changes.at(-1)?.position ?? start.position };
  }

  /** Archiving a customer is not in the feed. Their subscriptions are run again, and so are refused as a query is. */
  async #checkCustomers(): Promise<void> {
    const watches = [...this.#watches].filter(({ handle }) => handle !== undefined);
    if (watches.length === 0) return;
    const handles = JSON.stringify([...new Set(watches.map(({ handle }) => handle))]);
    const rows = await this.#db
      .select({ handle: customers.handle })
      .from(customers)
      .where(
        and(
          sql`${customers.handle} = any (array(select json_array_elements_text(${handles}::text::json)))`,
          eq(customers.status, "ACTIVE"),
          isNull(customers.archivedAt),
        ),
      );
    const served = new Set<string | undefined>(rows.map(({ handle }) => handle));
    for (const watch of watches) if (!served.has(watch.handle)) watch.notify();
  }
}
