import { stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";

/** Whether every account can enter `folder`. Under root, PostgreSQL runs as another. */
export async function isPublic(folder: string): Promise<boolean> {
  const found = await stat(folder).catch(() => undefined);
  const parent = path.dirname(folder);
  return (!found || (found.mode & 0o001) !== 0) && (parent === folder || isPublic(parent));
}

export async function publicTemporaryFolder(): Promise<string> {
  return process.getuid?.() !== 0 || (await isPublic(tmpdir())) ? tmpdir() : "/tmp";
}
