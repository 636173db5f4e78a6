import { z } from "zod";
import { noticeKind } from "../db/citus/sharded.js";
import { collationWarning } from "../db/collation.js";
import { connect, type Database } from "../db/connect.js";
import { openEmbeddedStore } from "../db/embedded/store.js";
import { exposureWarning } from "../db/exposure.js";
import { migrate } from "../db/migrate.js";
import { schemaNameProblem } from "../db/schema.js";
import { postgresUrl } from "../db/url.js";
import { readSettings } from "./settings.js";

export interface Store {
  /** With no statement timeout. */
  readonly db: Database;
  readonly url: string;
  readonly embedded: boolean;
  readonly migrationsApplied: number;
  /** Aborts on the first SIGINT or SIGTERM, or when the embedded PostgreSQL dies. */
  readonly stopping: AbortSignal;
}

interface Opening {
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

/** Runs a command on the database that the settings name. A signal cuts its connections, which rolls it back. */
export function withStore(work: (store: Store) => Promise<void>, opening?: Opening): Promise<void> {
  return withStoreUntilDone((store) => interruptible(store.stopping, work(store)), opening);
}

/** Like `withStore`, for work that watches `stopping` and ends by itself. */
export async function withStoreUntilDone(
  work: (store: Store) => Promise<void>,
  { migrating = true }: Opening = {},
): Promise<void> {
  const { DATABASE_URL, PAGEBOUND_DATA_DIR } = readSettings(storeSettings, process.env);
  const controller = new AbortController();
  const stopping = controller.signal;
  const interruption = new Error("Interrupted.");
  // Stays installed: npm and npx pass on a Ctrl-C that the terminal has already delivered.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
    process.on(signal, () => controller.abort(interruption));

  const place = DATABASE_URL
    ? { url: DATABASE_URL, close: undefined }
    : await openEmbeddedStore(PAGEBOUND_DATA_DIR, {
        signal: stopping,
        onProgress: console.error,
        onLost: (loss) => controller.abort(loss),
      });
  try {
    const db = await interruptible(stopping, connect(place.url, { size: 4 }));
    try {
      const warning = await interruptible(stopping, collationWarning(db.$client));
      if (warning) console.error(warning);
      const migrationsApplied = migrating ? await interruptible(stopping, migrate(db, console.error)) : 0;
      const exposure = await interruptible(stopping, exposureWarning(db.$client));
      if (exposure) console.error(exposure);
      await interruptible(stopping, noticeKind(db));
      await work({ db, url: place.url, embedded: !DATABASE_URL, migrationsApplied, stopping });
      if (stopping.reason !== interruption) stopping.throwIfAborted();
    } finally {
      await db.$client.end({ timeout: 0 });
    }
  } finally {
    await place.close?.();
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
