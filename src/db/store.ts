import { z } from "zod";
import { noticeKind } from "./citus/sharded.js";
import { collationWarning } from "./collation.js";
import { connect, type Database } from "./connect.js";
import { openEmbeddedStore } from "./embedded/store.js";
import { exposureWarning } from "./exposure.js";
import { migrate } from "./migrate.js";
import { schemaNameProblem } from "./schema.js";
import { postgresUrl } from "./url.js";

export interface Store {
  /** With no statement timeout. */
  readonly db: Database;
  readonly url: string;
  readonly embedded: boolean;
  readonly migrationsApplied: number;
  /** Aborts when its opener gives up, or the embedded PostgreSQL dies. */
  readonly stopping: AbortSignal;
  /** Cuts the connections of `db`, and lets go of the embedded PostgreSQL. */
  close(): Promise<void>;
}

export interface Opening {
  /** False leaves the tables as they are found. */
  readonly migrating?: boolean;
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
  { migrating = true }: Opening = {},
): Promise<Store> {
  const stopping = controller.signal;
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
    const warning = await interruptible(stopping, collationWarning(db.$client));
    if (warning) console.error(warning);
    const migrationsApplied = migrating ? await interruptible(stopping, migrate(db, console.error)) : 0;
    const exposure = await interruptible(stopping, exposureWarning(db.$client));
    if (exposure) console.error(exposure);
    await interruptible(stopping, noticeKind(db));
    return { db, url: place.url, embedded: !DATABASE_URL, migrationsApplied, stopping, close };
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
