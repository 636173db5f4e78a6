import { randomBytes } from "node:crypto";
import { readdir, rm } from "node:fs/promises";
import { errorCode } from "../failure.js";
import { isLocked, tryLock } from "../file-lock.js";
import type { StoreFolder } from "./folder.js";
import type { Postmaster } from "./postmaster.js";

/** Each command that uses the store holds the lock of such a file. Release 0.1.0 goes by the id in its name. */
const USER_FILE = /^user\.(\d+)\.[\da-f]{8}$/;

/** Counts this process among the store's users, until it calls what is returned, or dies. */
export async function enter(store: StoreFolder): Promise<() => Promise<void>> {
  const name = `user.${process.pid}.${randomBytes(4).toString("hex")}`;
  const file = await store.openFile(name);
  await file.writeFile("locked\n");
  await tryLock(file);
  return () => file.close();
}

/**
 * Whether any user is left. The files of those who have gone are removed.
 * `unlocked` is a PostgreSQL that release 0.1.0 started, the only kind that its commands can be using.
 */
export async function isInUse(store: StoreFolder, unlocked?: Postmaster): Promise<boolean> {
  let used = false;
  for (const name of await readdir(store.path)) {
    const pid = Number(USER_FILE.exec(name)?.[1]);
    if (!pid) continue;
    const present = (await store.read(name))
      ? await isLocked(await store.openFile(name))
      : // Of release 0.1.0. Where its PostgreSQL is out of our sight, so is it.
        unlocked !== undefined && (exists(pid) || !exists(unlocked.pid));
    if (present) used = true;
    else await rm(store.file(name), { force: true });
  }
  return used;
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}
