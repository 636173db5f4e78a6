import { setTimeout as sleep } from "node:timers/promises";
import { isLocked, tryLock, withLock, type Patience } from "../file-lock.js";
import { adoptCollation } from "./adopt-collation.js";
import { StoreFolder } from "./folder.js";
import { launch } from "./launch.js";
import { removeCopiedBuild } from "./launcher.js";
import { identify, postmasterOf, stop, watch, type Postmaster } from "./postmaster.js";
import { enter, isInUse } from "./users.js";

export interface EmbeddedStore {
  readonly url: string;
  /** Stops PostgreSQL, unless another command is still using it. */
  close(): Promise<void>;
}

export interface StoreOptions extends Patience {
  /** Called if PostgreSQL dies before `close`. */
  readonly onLost?: (error: Error) => void;
}

/** Held by a command while it starts, joins or leaves the store. */
const TURN = "turn.lock";
/** Held by PostgreSQL's own processes, for as long as one of them lives. */
const RUNNING = "postgres.lock";
const POLL_MS = 50;
/** For the backends of a killed postmaster to finish their statements. */
const PATIENCE_MS = 15_000;

/** Starts the PostgreSQL that lives in `folder`, or joins it if it is running. The last user to leave stops it. */
export async function openEmbeddedStore(folder: string, options: StoreOptions = {}): Promise<EmbeddedStore> {
  const store = await StoreFolder.open(folder);

  const { postmaster, leave } = await withLock(await store.openFile(TURN), options, async () => {
    const postmaster = await joinOrLaunch(store, options);
    try {
      // Also on joining: the command that launched it may have been killed before it got this far.
      await adoptCollation(postmaster.url, options);
      return { postmaster, leave: await enter(store) };
    } catch (error) {
      await stopIfUnused(store);
      throw error;
    }
  });

  const unwatch = watch(postmaster, () =>
    options.onLost?.(
      new Error(`The embedded PostgreSQL has stopped (see ${store.log}). Start again to recover.`),
    ),
  );
  async function close(): Promise<void> {
    unwatch();
    await leave();
    await withLock(await store.openFile(TURN), {}, () => stopIfUnused(store));
  }
  return { url: postmaster.url, close };
}

async function joinOrLaunch(store: StoreFolder, patience: Patience): Promise<Postmaster> {
  for (let deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(POLL_MS)) {
    patience.signal?.throwIfAborted();
    // Asked before the lock, which a PostgreSQL started by release 0.1.0 does not hold.
    const found = await postmasterOf(store);
    const identity = found && (await identify(store, found));
    if (found && identity === "ours") return found;
    if (identity === "busy") {
      // Recovery after a crash takes as long as it takes.
      if (!found?.ready) deadline = Date.now() + PATIENCE_MS;
      continue;
    }
    const lock = await store.openFile(RUNNING);
    try {
      if (await tryLock(lock)) return await launch(store, lock, patience);
    } finally {
      await lock.close();
    }
  }
  throw new Error(
    `The embedded store in ${store.path} is held by a PostgreSQL that does not answer here. If it runs in another ` +
      "container, run this command there, or stop that one. Otherwise try again shortly.",
  );
}

async function stopIfUnused(store: StoreFolder): Promise<void> {
  const isHeld = async (): Promise<boolean> => isLocked(await store.openFile(RUNNING));
  if (await isInUse(store)) return;
  const found = await postmasterOf(store);
  if (found && (await identify(store, found)) === "ours") {
    await stop(found);
    while (await isHeld()) await sleep(POLL_MS);
  }
  if (!(await isHeld())) await removeCopiedBuild(store);
}
