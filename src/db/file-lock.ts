import type { FileHandle } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";

/** For work that a user may have to wait for. */
export interface Patience {
  readonly signal?: AbortSignal;
  readonly onProgress?: (step: string) => void;
}

const POLL_MS = 50;
const QUIET_POLLS = 100;

/**
 * Takes the kernel's lock on a file that is open for writing. It belongs to the open file and not to a process, so
 * it crosses containers, passes to children that are handed the file, and ends when the last of them closes it or dies.
 */
export async function tryLock(file: FileHandle): Promise<boolean> {
  try {
    // Loaded only now, so that a platform without this addon can still use DATABASE_URL.
    return (await import("fs-native-extensions")).tryLock(file.fd);
  } catch (cause) {
    throw new Error(
      "The embedded store needs file locks, which this platform or file system lacks. Set DATABASE_URL.",
      {
        cause,
      },
    );
  }
}

/** Waits for the file's lock, runs `work`, and closes the file. */
export async function withLock<T>(file: FileHandle, patience: Patience, work: () => Promise<T>): Promise<T> {
  try {
    for (let polls = 0; !(await tryLock(file)); polls++) {
      patience.signal?.throwIfAborted();
      if (polls === QUIET_POLLS) patience.onProgress?.("Waiting for another command to get PostgreSQL ready");
      await sleep(POLL_MS);
    }
    return await work();
  } finally {
    await file.close();
  }
}

/** Whether someone else holds the file's lock. It closes the file. */
export function isLocked(file: FileHandle): Promise<boolean> {
  return tryLock(file)
    .then((taken) => !taken)
    .finally(() => file.close());
}
