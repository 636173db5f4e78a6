import { randomBytes } from "node:crypto";
import { readdir, rm } from "node:fs/promises";
import { isLocked, tryLock } from "../file-lock.js";
import type { StoreFolder } from "./folder.js";

/** Each command that uses the store holds the lock of such a file. */
const USER_FILE = /^user\.\d+\.[\da-f]{8}$/;

/** Counts this process among the store's users, until it calls what is returned, or dies. */
export async function enter(store: StoreFolder): Promise<() => Promise<void>> {
  const name = `user.${process.pid}.${randomBytes(4).toString("hex")}`;
  const file = await store.openFile(name);
  // Releases 0.2.0 and 0.3.0 look at the lock only if the file has a text.
  await file.writeFile("locked\n");
  await tryLock(file);
  return () => file.close();
}

/** Whether any user is left. The files of those who have gone are removed. */
export async function isInUse(store: StoreFolder): Promise<boolean> {
  let used = false;
  for (const name of (await readdir(store.path)).filter((name) => USER_FILE.test(name))) {
    if (await isLocked(await store.openFile(name))) used = true;
    else await rm(store.file(name), { force: true });
  }
  return used;
}
