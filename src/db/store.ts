import path from "node:path";
import { z } from "zod";
import { noticeKind } from "./citus/sharded.js";
import { requireSameCollation } from "./collation.js";
import { connect, placeOf, type Database } from "./connect.js";
import { openEmbeddedStore } from "./embedded/store.js";
import { migrate } from "./migrate.js";
import { schema, schemaNameProblem } from "./schema.js";
import { postgresUrl, refuseUnreadVariables } from "./url.js";

export interface Store {
  /** With no statement timeout. */
  readonly db: Database;
  readonly url: string;
  readonly embedded: boolean;
  /** For people: its folder, or its database and server. */
  readonly name: string;
  readonly migrationsApplied: number;
  /** Aborts when its opener gives up, or the embedded PostgreSQL dies. */
  readonly stopping: AbortSignal;
  /** Cuts the connections of `db`, and lets go of the embedded PostgreSQL. */
  close(): Promise<void>;
}

export interface Opening {
  /** False leaves the tables as they are found. */
  readonly migrating?: boolean;
  /** For a backup, which reads no index, and may be wanted before they are rebuilt. */
  readonly anyCollation?: boolean;
}

export const storeSettings = z.object({
  DATABASE_URL: postgresUrl.optional(),
  PAGEBOUND_DATA_DIR: z.string().default(".pagebound"),
  PAGEBOUND_POSTGRES_BIN: z.string().optional(),
  PAGEBOUND_SCHEMA: z
    .string()
    .refine((name) => !schemaNameProblem(name), { error: ({ input }) => schemaNameProblem(String(input)) })
    .default("public"),
});

/** Opens the database at DATABASE_URL, or else the embedded store, and brings its tables up to date. */
export async function openStore(
  { DATABASE_URL, PAGEBOUND_DATA_DIR }: z.output<typeof storeSettings>,
  controller: AbortController,
  { migrating = true, anyCollation = false }: Opening = {},
): Promise<Store> {
  const stopping = controller.signal;
  if (DATABASE_URL) refuseUnreadVariables();
  const place = DATABASE_URL
    ? { url: DATABASE_URL, close: undefined }
    : await openEmbeddedStore(PAGEBOUND_DATA_DIR, {
        signal: stopping,
        onProgress: console.error,
        onLost: (loss) => controller.abort(loss),
      });
  let db: Database | undefined;
  async function close(): Promise<void> {
    try {
      await db?.$client.end({ timeout: 0 });
    } finally {
      await place.close?.();
    }
  }
  try {
    db = await interruptible(stopping, connect(place.url, { size: 4 }));
    if (!anyCollation) await interruptible(stopping, requireSameCollation(db.$client));
    const migrationsApplied = migrating ? await interruptible(stopping, migrate(db, console.error)) : 0;
    await interruptible(stopping, noticeKind(db));
    const name = DATABASE_URL
      ? `the schema ${schema.schemaName} of the database ${db.$client.options.database} at ${placeOf(db.$client)}`
      : path.resolve(PAGEBOUND_DATA_DIR);
    return { db, name, url: place.url, embedded: !DATABASE_URL, migrationsApplied, stopping, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Gives up waiting for `work` once `stopping` aborts. */
export function interruptible<T>(stopping: AbortSignal, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const interrupt = (): void => reject(stopping.reason as Error);
    if (stopping.aborted) interrupt();
    stopping.addEventListener("abort", interrupt);
    work.then(resolve, reject);
  });
}
