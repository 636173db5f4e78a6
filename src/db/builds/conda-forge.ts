import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, open, rm, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { withLock, type Patience } from "../file-lock.js";
import { executable, pathFolders } from "./installed.js";
import { isPublic } from "./public-folder.js";

const INSTALLERS = ["micromamba", "mamba", "conda"];
const LONGEST_MS = 600_000;

/** conda-forge's build of that major version, which is put into the cache if it is not there and can be. */
export async function condaForge(major: number, patience: Patience): Promise<string[]> {
  try {
    const prefix = path.join(await cacheFolder(), `postgresql-${major}`);
    const installer = INSTALLERS.flatMap((name) =>
      pathFolders().map((folder) => executable(folder, name)),
    ).find(existsSync);
    if (installer && !isWhole(prefix)) await install(installer, prefix, major, patience);
    return isWhole(prefix) ? [path.join(prefix, process.platform === "win32" ? "Library/bin" : "bin")] : [];
  } catch (error) {
    patience.signal?.throwIfAborted();
    const why = (error instanceof Error ? error.message : String(error)).trim().split("\n").at(-1);
    patience.onProgress?.(`Warning: conda-forge's PostgreSQL ${major} could not be installed: ${why}`);
    return [];
  }
}

/** Conda writes the prefix into its programs, so one cannot be built aside and renamed. It is marked instead. */
const markOf = (prefix: string): string => path.join(prefix, "complete");
const isWhole = (prefix: string): boolean => existsSync(markOf(prefix));

async function install(installer: string, prefix: string, major: number, patience: Patience): Promise<void> {
  await mkdir(path.dirname(prefix), { recursive: true });
  await withLock(await open(`${prefix}.lock`, "a"), patience, async () => {
    if (isWhole(prefix)) return;
    patience.onProgress?.(`Installing conda-forge's PostgreSQL ${major} into ${prefix}`);
    await rm(prefix, { recursive: true, force: true });
    const channel = ["--override-channels", "--channel", "conda-forge"];
    await promisify(execFile)(
      installer,
      ["create", "--yes", "--quiet", "--prefix", prefix, ...channel, `postgresql=${major}`],
      {
        signal: patience.signal,
        timeout: LONGEST_MS,
      },
    );
    await writeFile(markOf(prefix), "");
  });
}

async function cacheFolder(): Promise<string> {
  const named = process.env.XDG_CACHE_HOME && path.resolve(process.env.XDG_CACHE_HOME);
  if (process.getuid?.() !== 0) return path.join(named || path.join(homedir(), ".cache"), "pagebound");
  // Root's home is closed to the account that PostgreSQL runs as.
  return path.join(named && (await isPublic(named)) ? named : "/var/cache", "pagebound");
}
