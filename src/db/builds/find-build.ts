import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { readFile, realpath } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import type { Patience } from "../file-lock.js";
import { condaForge } from "./conda-forge.js";
import { executable, installed } from "./installed.js";
import { npmCopy } from "./npm-copy.js";

export interface Build {
  /** The folder of its programs. */
  readonly bin: string;
  /** Such as "18.6". */
  readonly version: string;
  readonly source: "PAGEBOUND_POSTGRES_BIN" | "installed" | "conda-forge" | "npm";
}

export interface Need extends Patience {
  readonly program: "postgres" | "pg_dump" | "pg_restore";
  readonly major: number;
  readonly orLater: boolean;
  /** Who must be able to run it, if not this process's own account. */
  readonly account?: { readonly uid: number; readonly gid: number };
}

const USUAL_MAJOR = 18;

/** The most trusted build that meets the need. The error says what to install. */
export async function findBuild(need: Need): Promise<Build> {
  const { program, major, orLater } = need;
  const wanted = orLater ? Math.max(major, USUAL_MAJOR) : major;
  const chosen = process.env.PAGEBOUND_POSTGRES_BIN;
  const sources: [Build["source"], () => string[] | Promise<string[]>][] = [
    ["PAGEBOUND_POSTGRES_BIN", () => (chosen ? [path.resolve(chosen)] : [])],
    ["installed", () => installed(program)],
    ["conda-forge", () => condaForge(wanted, need)],
    ["npm", npmCopy],
  ];
  for (const [source, folders] of sources) {
    const found = await Promise.all((await folders()).map((bin) => inspect(bin, source, need)));
    const [newest] = found
      .filter((build) => typeof build !== "string")
      .sort((a, b) => b.version.localeCompare(a.version, "en", { numeric: true }));
    if (newest) return newest;
    // Any build's tools will do for a backup, but the store must not quietly run on another than was chosen.
    const [problem] = found;
    if (source === "PAGEBOUND_POSTGRES_BIN" && program === "postgres" && typeof problem === "string")
      throw new Error(`PAGEBOUND_POSTGRES_BIN names ${chosen}, but ${problem}.`);
  }
  const [what, debian] =
    program === "postgres" ? ["PostgreSQL", "postgresql"] : [program, "postgresql-client"];
  throw new Error(
    `This needs ${what} ${versions(need)}, and none was found. Install ${debian}-${wanted} (apt) or ` +
      `postgresql@${wanted} (Homebrew), put micromamba on the PATH, or name a folder in PAGEBOUND_POSTGRES_BIN.`,
  );
}

/** The build in that folder, or why it will not do. */
async function inspect(bin: string, foundBy: Build["source"], need: Need): Promise<Build | string> {
  const { program, major, orLater } = need;
  const absent = [program, ...(program === "postgres" ? ["initdb"] : [])].find(
    (name) => !existsSync(executable(bin, name)),
  );
  if (absent) return `there is no ${absent} in it`;
  const file = executable(bin, program);
  // Also when it is named, the npm copy is readied, and moved to where the account can reach it.
  const source =
    foundBy === "PAGEBOUND_POSTGRES_BIN" && (await npmCopy()).includes(await realpath(bin)) ? "npm" : foundBy;
  const account = source === "npm" ? undefined : need.account;
  const { stdout } = await promisify(execFile)(file, ["--version"], { ...account }).catch(() => ({
    stdout: "",
  }));
  if (!stdout) return `${account ? `user ${account.uid}` : "this account"} cannot run its ${program}`;
  const version = /\) (\d+\.\d+)/.exec(stdout)?.[1];
  if (!version) return "it is not a released version";
  if (orLater ? parseInt(version) < major : parseInt(version) !== major)
    return `it is version ${version}, and the store needs ${versions(need)}`;
  // No flag tells, but a build with ICU names ICU's functions.
  if (program === "postgres" && !(await readFile(file)).includes("ucol_open"))
    return "it was built without ICU";
  return { bin, version, source };
}

function versions({ major, orLater }: Need): string {
  return orLater ? `${major} or later` : `${major}`;
}
