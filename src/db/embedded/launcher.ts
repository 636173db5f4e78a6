import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { lchown, open, readdir, readlink, rm, stat, symlink } from "node:fs/promises";
import path from "node:path";
import { installedBinaries, isPublic, publicCopy } from "./binaries.js";

/** Runs PostgreSQL's programs, which refuse root, on a cluster that may lie where only root can go. */
export interface Launcher {
  /** Makes a path and all below it the property of the account that the programs run as. */
  handOver(target: string): Promise<void>;
  /** Output goes to the store's log. The child is detached: Ctrl-C must not reach it before the server drains. */
  run(program: "initdb" | "postgres", cluster: string, args: string[]): Promise<ChildProcess>;
}

export const logOf = (store: string): string => path.join(store, "postgres.log");
const copyLinkOf = (store: string): string => path.join(store, "binaries");

export async function createLauncher(store: string): Promise<Launcher> {
  const account = process.getuid?.() === 0 ? nobody() : undefined;
  let binaries = await installedBinaries();
  await removeCopiedBinaries(store);
  if (account && !(await isPublic(binaries))) {
    binaries = await publicCopy(binaries);
    await symlink(binaries, copyLinkOf(store));
  }
  return {
    async handOver(target) {
      const found = await stat(target);
      if (!account || found.uid === account.uid) return;
      const below = found.isDirectory() ? await readdir(target, { recursive: true }) : [];
      for (const entry of [...below, "."]) await lchown(path.join(target, entry), account.uid, account.gid);
    },
    async run(program, cluster, args) {
      // The child enters the cluster while still root, and this path leads there without passing its parents.
      const dataPath = account && process.platform === "linux" ? "/proc/self/cwd" : cluster;
      const log = await open(logOf(store), "a", 0o600);
      try {
        const child = spawn(path.join(binaries, "bin", program), ["-D", dataPath, ...args], {
          ...account,
          cwd: cluster,
          env: { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot, LC_ALL: "C", TZ: "UTC" },
          stdio: ["ignore", log.fd, log.fd],
          detached: true,
        });
        await new Promise((resolve, reject) => child.once("spawn", resolve).once("error", reject));
        return child;
      } finally {
        await log.close();
      }
    },
  };
}

/** Removes the copy that a launcher made for this store, if there is one. */
export async function removeCopiedBinaries(store: string): Promise<void> {
  const copy = await readlink(copyLinkOf(store)).catch(() => undefined);
  if (copy === undefined) return;
  if (path.basename(copy).startsWith("pagebound-postgres-")) await rm(copy, { recursive: true, force: true });
  await rm(copyLinkOf(store));
}

function nobody(): { uid: number; gid: number } {
  const id = (flag: string): number => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  return { uid: id("-u"), gid: id("-g") };
}
