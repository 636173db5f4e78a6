import { interruptible, openStore, storeSettings, type Opening, type Store } from "../db/store.js";
import { readSettings } from "../server/settings.js";

/**
 * Runs a command on the database that the settings name. A signal cuts its connections, which rolls it back.
 * A command that brings data in names the store first, since a terminal may lack the settings of another.
 */
export function withStore(
  work: (store: Store) => Promise<void>,
  { named = false, ...opening }: Opening & { readonly named?: boolean } = {},
): Promise<void> {
  return untilInterrupted(async (controller) => {
    const store = await openStore(readSettings(storeSettings, process.env), controller, opening);
    try {
      if (named) console.log(`Store: ${store.name}`);
      await interruptible(store.stopping, work(store));
    } finally {
      await store.close();
    }
  });
}

/** Aborts the controller on Ctrl-C and the like. If it was aborted for any other reason, that is thrown. */
export async function untilInterrupted(work: (controller: AbortController) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const interruption = new Error("Interrupted.");
  // Stays installed: npm and npx pass on a Ctrl-C that the terminal has already delivered.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
    process.on(signal, () => controller.abort(interruption));
  await work(controller);
  if (controller.signal.reason !== interruption) controller.signal.throwIfAborted();
}
