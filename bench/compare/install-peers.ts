import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, readFileSync } from "node:fs";

const FOLDER = "bench/peers";
const LOCK = `${FOLDER}/package-lock.json`;
const INSTALLED_LOCK = `${FOLDER}/node_modules/.installed-lock.json`;

/** Installs the peers' package if its lock file has changed, and returns its Node binary. */
export function installPeers(): string {
  if (!existsSync(INSTALLED_LOCK) || !readFileSync(INSTALLED_LOCK).equals(readFileSync(LOCK))) {
    console.error(`Installing ${FOLDER}`);
    // The Node that runs npm may be older than the one that the peers ask for and bring along.
    const { status } = spawnSync("npm", ["ci", "--no-audit", "--no-fund", "--loglevel=error"], {
      cwd: FOLDER,
      stdio: ["ignore", process.stderr, process.stderr],
    });
    if (status !== 0) throw new Error(`"npm ci" failed in ${FOLDER}.`);
    copyFileSync(LOCK, INSTALLED_LOCK);
  }
  return `${FOLDER}/node_modules/node/bin/node`;
}
