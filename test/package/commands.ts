import { execFile } from "node:child_process";
import { promisify } from "node:util";

export const SLOW = 900_000;
export const TSC = "npx tsc --strict --declaration --module nodenext --types node --skipLibCheck".split(" ");

/** A failure shows the standard output too, where tsc writes its errors. */
export function runIn(cwd: string, [command, ...args]: string[], env: NodeJS.ProcessEnv) {
  return promisify(execFile)(command!, args, { cwd, env }).catch((cause) => {
    throw new Error(`${cause.message}${cause.stdout}`);
  });
}
