import postgres, { type TransactionSql } from "postgres";
import type { Database } from "../connect.js";
import { migrate, whileMigrating, type OnProgress } from "../migrate.js";
import { vacuumAfterLoad } from "../vacuum.js";
import { allowChanges, kindOf } from "./adapt.js";
import { BY_ORDER, EVERYWHERE, reshape } from "./reshape.js";

export interface Distribution {
  /** False if it was distributed already. */
  readonly changed: boolean;
  readonly shards: number;
  readonly nodes: number;
}

interface Options {
  /** Absent: `citus.shard_count`. */
  readonly shards?: number;
  readonly onProgress?: OnProgress;
}

const OLDEST_CITUS = 13;

/** Called by a shard's statements, but from no definition in which Citus would see them. */
const CALLED_ON_SHARDS = [
  "search_pattern",
  "wording_digest",
  "tallies_are_exact",
  "customers_like",
  "products_like",
  "products_worded_like",
];

/** Migrates a database, and then shards it by order in one transaction. */
export async function distribute(db: Database, { shards, onProgress }: Options = {}): Promise<Distribution> {
  await db.$client.begin(requireCoordinator);
  await migrate(db, onProgress);
  const distribution = await whileMigrating(db, onProgress, async (tx) => {
    const changed = (await kindOf(tx)) !== "sharded";
    if (changed) {
      await allowChanges(tx);
      if (shards) await tx`select set_config('citus.shard_count', ${String(shards)}, true)`;
      await reshape(tx, () => place(tx, onProgress));
    }
    const [placed] = await tx<[Omit<Distribution, "changed">]>`
      select count(distinct shardid)::int as shards, count(distinct groupid)::int as nodes
      from pg_dist_shard join pg_dist_placement using (shardid) where logicalrelid = 'orders'::regclass`;
    return { changed, ...placed };
  }).catch((cause: unknown) => {
    if (!(cause instanceof postgres.PostgresError)) throw cause;
    const said = [cause.message, cause.detail].filter(Boolean).join(". ").replace(/\.$/, "");
    throw new Error(`Cannot distribute the database: ${said}. Nothing was changed.`, { cause });
  });
  // It is committed, so a failure here must not read as a failed distribution.
  if (distribution.changed)
    await vacuumAfterLoad(db).catch(() => onProgress?.("Warning: the statistics were not updated."));
  return distribution;
}

async function requireCoordinator(tx: TransactionSql): Promise<void> {
  const [found] = await tx<{ installed: string | null }[]>`
    select installed_version as installed from pg_available_extensions where name = 'citus'`;
  if (!found)
    throw missing("Citus is not installed on this server. Name a Citus coordinator in DATABASE_URL.");
  if ((await kindOf(tx)) === "plain")
    throw missing(
      "Citus is not loaded. Put citus first in shared_preload_libraries, and restart PostgreSQL.",
    );
  if (!found.installed)
    throw missing('this database lacks the extension. Run "create extension citus" in it, on every node.');
  if (parseInt(found.installed) < OLDEST_CITUS)
    throw missing(`Citus is version ${found.installed}; ${OLDEST_CITUS} or later is needed.`);

  const [node] = await tx<[{ is_worker: boolean; workers: number }]>`
    select (select groupid <> 0 from pg_dist_local_group) as is_worker,
           (select count(*)::int from pg_dist_node where isactive and shouldhaveshards and noderole = 'primary') as workers`;
  if (node.is_worker) throw missing("this server is a Citus worker. Name the coordinator in DATABASE_URL.");
  if (node.workers === 0)
    throw missing(`Citus has no workers here. Add each with "select citus_add_node('HOST', PORT)".`);
}

function missing(what: string): Error {
  return new Error(`Cannot distribute the database: ${what}`);
}

async function place(tx: TransactionSql, onProgress?: OnProgress): Promise<void> {
  await tx`select set_config('citus.shard_replication_factor', '1', true)`;
  const placings = [
    ...EVERYWHERE.map((table) => [table, "create_reference_table($1)"]),
    ["order_numbers", "create_distributed_table($1, 'number', colocate_with => 'none')"],
    ...BY_ORDER.map((table) => [
      table,
      `create_distributed_table($1, 'order_id', colocate_with => '${table === "orders" ? "none" : "orders"}')`,
    ]),
  ] as [table: string, call: string][];
  for (const [table, call] of placings) {
    onProgress?.(`Distributing ${table}`);
    await tx.unsafe(`select ${call.replace("$1", `'${table}'`)}`);
    await tx.unsafe(`select truncate_local_data_after_distributing_table('${table}')`);
  }
  for (const name of CALLED_ON_SHARDS)
    await tx.unsafe(`select create_distributed_function('${name}'::regproc::regprocedure)`);
}
