import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import path from "node:path";
import { BENCH_FOLDER } from "../support/seeded-store.js";

export const RELEASE = "69e255d";

/** The command of a built checkout of the release: the one in `folder`, or else one made from this repository. */
export function releasedCommand(folder?: string): string {
  const checkout = folder ?? path.join(BENCH_FOLDER, `release-${RELEASE}`);
  if (!existsSync(path.join(checkout, "dist/cli/main.js"))) {
    if (folder)
      throw new Error(`--release must name a built checkout of ${RELEASE}. ${folder} has no dist/.`);
    console.error(`Building release ${RELEASE} in ${checkout}`);
    mkdirSync(checkout, { recursive: true });
    const archive = execFileSync("git", ["archive", RELEASE], { maxBuffer: Infinity });
    execFileSync("tar", ["-x"], { cwd: checkout, input: archive });
    execFileSync("npm", ["ci"], { cwd: checkout, stdio: ["ignore", "ignore", "inherit"] });
  }
  return path.resolve(checkout, "bin/pagebound.js");
}
