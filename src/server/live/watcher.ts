import { SQL, sql } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import { setTimeout as sleep } from "node:timers/promises";
import { presentPlace, readChanges, type Place } from "../../api/changes/feed.js";
import type { PoolOrTransaction } from "../../api/context.js";
import { errorCode } from "../../db/failure.js";
import { guarded } from "../../db/guarded.js";
import { customers, products } from "../../db/tables.js";
import { isSharded } from "../../engine/index.js";
import type { Services } from "../services.js";

/** What has been committed since the last report. Other tables than ours may have changed too. */
export interface Changes {
  readonly orderIds: ReadonlySet<bigint>;
  /** Whether any order may look different: a customer or a product has changed, or too much to tell. */
  readonly isWide: boolean;
  /** Whether a customer or a product may have come or gone, which no order can show without a change of its own. */
  readonly hasOtherMembers: boolean;
}

/** What the watcher has seen of the database. */
interface Seen {
  /** It differs once any transaction has ended. */
  readonly snapshot: string;
  readonly place: Place;
  readonly digests: Digests;
}

/** Of customers and products. */
type Digests = {
  /** Differs once a row has changed. */
  readonly versions: string;
  /** Differs once a row has come or gone, but not if it has done both. */
  readonly members: string;
};

/** When this many orders have changed at once, as in an import, we skip the rest and take it that all have. */
const MOST_CHANGES = 1000;
const RETRY_MS = 1000;
/** Adding up the versions of customers and products takes at most one part in this many of a connection's time. */
const PARTS = 50;
/**
 * A row that comes and goes between two polls leaves the digests as they were, though a run may have seen it. So this
 * many polls after a commit of any kind, we take it that one has.
 */
const POLLS_OF_TRUST = 50;

const SNAPSHOT = { snapshot: sql<string>`snapshot` };
const digestsOf = (key: PgColumn, version: PgColumn): SQL => sql`
  select sum(hashint8(${key})::numeric * ${version}) filter (where ${version} > 1) as versions, sum(hashint8(${key})) as members
  from ${key.table}`;
const DIGESTS = sql`
  select concat(c.versions, ' ', p.versions) as versions, concat(c.members, ' ', p.members) as members
  from (${digestsOf(customers.customerId, customers.version)}) c, (${digestsOf(products.productId, products.version)}) p`;
const EVERYTHING: Changes = { orderIds: new Set(), isWide: true, hasOtherMembers: true };

/**
 * Polls for all the subscriptions of this process, and only while there are any. LISTEN would not pass a pooler, and
 * NOTIFY would make the writers' commits take turns. Orders are in the feed. Customers and products are not, and seldom
 * change, so their writers are spared a log and their versions are added up here.
 */
export class Watcher {
  readonly #listeners = new Set<(changes: Changes) => void>();
  #isRunning = false;
  /** When the versions may next be added up, or Infinity if nothing has been committed since they were. */
  #versionsDue = Infinity;
  #restUntil = 0;
  /** The polls that are left of POLLS_OF_TRUST, or Infinity if nothing has been committed since members were reported. */
  #trust = Infinity;

  constructor(private readonly services: Services) {}

  /** Every change that commits from now on is reported. Returns how to stop. */
  watch(listener: (changes: Changes) => void): () => void {
    this.#listeners.add(listener);
    if (!this.#isRunning) void this.#follow();
    return () => void this.#listeners.delete(listener);
  }

  async #follow(): Promise<void> {
    const { settings, logger, databases } = this.services;
    const db = guarded(databases.primary.queries);
    let seen: Seen | undefined;
    let isFailing = false;
    this.#isRunning = true;
    while (this.#listeners.size > 0) {
      try {
        seen = await this.#poll(db, seen);
        isFailing = false;
      } catch (error) {
        if (!isFailing && this.#listeners.size > 0)
          logger.warn({ code: errorCode(error) }, "subscriptions cannot follow changes");
        // Another server may come back under the same name, so nothing that was seen still counts.
        [seen, isFailing] = [undefined, true];
      }
      await sleep(isFailing ? RETRY_MS : settings.PAGEBOUND_SUBSCRIPTION_POLL_MS, undefined, { ref: false });
    }
    this.#isRunning = false;
  }

  async #poll(db: PoolOrTransaction, seen: Seen | undefined): Promise<Seen> {
    const [{ snapshot } = { snapshot: "" }] = await db
      .select(SNAPSHOT)
      .from(sql`pg_current_snapshot() as snapshot`)
      .prepare("snapshot")
      .execute();
    if (!seen)
      return this.#report(
        { snapshot, digests: await this.#digests(db), place: await presentPlace(db) },
        EVERYTHING,
      );

    // On Citus, a shard's transactions are not in the coordinator's snapshot.
    const hasCommits = snapshot !== seen.snapshot || isSharded(db);
    if (hasCommits) this.#versionsDue = this.#restUntil;
    const digests = performance.now() >= this.#versionsDue ? await this.#digests(db) : seen.digests;
    const isWide = digests.versions !== seen.digests.versions;
    this.#trust = Math.min(this.#trust - 1, hasCommits ? POLLS_OF_TRUST : Infinity);
    const hasOtherMembers = digests.members !== seen.digests.members || this.#trust === 0;
    if (!hasCommits && !isWide && !hasOtherMembers) return seen;

    const { start, changes, restarted, hasMore } = await readChanges(db, seen.place, MOST_CHANGES);
    if (restarted || hasMore)
      return this.#report({ snapshot, digests, place: await presentPlace(db) }, EVERYTHING);
    const place = { ...start, position: changes.at(-1)?.position ?? start.position };
    const orderIds = new Set(changes.map(({ orderId }) => orderId));
    return this.#report({ snapshot, digests, place }, { orderIds, isWide, hasOtherMembers });
  }

  async #digests(db: PoolOrTransaction): Promise<Digests> {
    const start = performance.now();
    const [row] = await db.execute<Digests>(DIGESTS);
    this.#restUntil = start + Math.min(PARTS * (performance.now() - start), 10_000);
    this.#versionsDue = Infinity;
    return row ?? { versions: "", members: "" };
  }

  #report(seen: Seen, changes: Changes): Seen {
    if (changes.hasOtherMembers) this.#trust = Infinity;
    for (const listener of this.#listeners) listener(changes);
    return seen;
  }
}
