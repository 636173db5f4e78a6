import { closeSync, openSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { tryLock } from "fs-native-extensions";
import type { openEmbeddedStore } from "../../src/db/embedded/store.js";

/**
 * Opens a new embedded store, and tells which of its files are locked while it starts and while it runs. Commands of
 * two releases can share a store only if they agree on these.
 */
export async function openWatchingLocks(open: typeof openEmbeddedStore, folder: string) {
  let starting: string[] = [];
  const store = await open(folder, { onProgress: () => (starting = lockedFiles(folder)) });
  return { store, locks: { starting, running: lockedFiles(folder) } };
}

/** Each as "name: content". The file of a command that uses the store has ids in its name, which are left out. */
function lockedFiles(folder: string) {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && isLocked(path.join(folder, entry.name)))
    .map(
      ({ name }) =>
        `${name.replace(/^user\.\d+\.[\da-f]{8}$/, "user.PID.RANDOM")}: ${readFileSync(path.join(folder, name))}`,
    )
    .sort();
}

function isLocked(file: string) {
  const descriptor = openSync(file, "a");
  try {
    return !tryLock(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
