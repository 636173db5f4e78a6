import { readdir, realpath } from "node:fs/promises";
import path from "node:path";

/** Where Debian, Red Hat, Homebrew, Postgres.app and the Windows installer put each version. */
const USUAL_PLACES: readonly (readonly [parent: string, name: RegExp, bin: string])[] = [
  ["/usr/lib/postgresql", /^\d/, "bin"],
  ["/usr", /^pgsql-/, "bin"],
  ["/opt/homebrew/opt", /^(postgresql|libpq)/, "bin"],
  ["/usr/local/opt", /^(postgresql|libpq)/, "bin"],
  ["/Applications/Postgres.app/Contents/Versions", /^\d/, "bin"],
  ["C:\\Program Files\\PostgreSQL", /^\d/, "bin"],
];

export const executable = (folder: string, program: string): string =>
  path.join(folder, process.platform === "win32" ? `${program}.exe` : program);

/** Each folder that has `program`, on the PATH or in the usual places. */
export async function installed(program: string): Promise<string[]> {
  const usual = await Promise.all(
    USUAL_PLACES.map(async ([parent, name, bin]) =>
      (await readdir(parent).catch(() => []))
        .filter((entry) => name.test(entry))
        .map((entry) => path.join(parent, entry, bin)),
    ),
  );
  // A link on the PATH leads to the folder that has the program's siblings.
  const files = await Promise.all(
    [...pathFolders(), ...usual.flat()].map((folder) =>
      realpath(executable(folder, program)).catch(() => ""),
    ),
  );
  return [...new Set(files.filter(Boolean).map((file) => path.dirname(file)))];
}

export function pathFolders(): string[] {
  return (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
}
