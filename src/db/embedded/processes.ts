import { readFileSync, statSync } from "node:fs";

interface Identity {
  readonly program: string;
  readonly folder: string;
}

/**
 * Whether a process is running and, where the system tells, is that program working in that folder.
 * After a crash a recorded id may belong to a zombie, after a restart to anything, and in a copied
 * store to the original's server.
 */
export function isRunning(pid: number, identity?: Identity): boolean {
  if (!Number.isInteger(pid) || pid <= 0) return false;
  try {
    if (process.platform !== "linux") return process.kill(pid, 0);
    const [, name, state] = /\((.*)\) (\S)/s.exec(readFileSync(`/proc/${pid}/stat`, "utf8")) ?? [];
    return state !== "Z" && (!identity || (name === identity.program && worksIn(pid, identity.folder)));
  } catch {
    return false;
  }
}

function worksIn(pid: number, folder: string): boolean {
  try {
    return statSync(`/proc/${pid}/cwd`).ino === statSync(folder).ino;
  } catch {
    // Another account's process. It can be ours only if we are a container's root, who may not look into it.
    return process.getuid?.() === 0;
  }
}
