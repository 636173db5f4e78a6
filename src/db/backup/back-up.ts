import { randomBytes } from "node:crypto";
import { rmSync } from "node:fs";
import { realpath, rename, stat, writeFile } from "node:fs/promises";
import { text } from "node:stream/consumers";
import { findBuild } from "../builds/find-build.js";
import { executable } from "../builds/installed.js";
import { kindOf } from "../citus/adapt.js";
import type { Database } from "../connect.js";
import { errorCode } from "../failure.js";
import type { Patience } from "../file-lock.js";
import { appliedMigrations, areKnown, LEDGER, whileMigrating } from "../migrate.js";
import { schema } from "../schema.js";
import { variablesFor } from "../url.js";
import { formatOf } from "./archive.js";
import { runTool, ToolFailure } from "./run-tool.js";
import { tablesOfStore } from "./stored-tables.js";

const FILE_PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: "its folder does not exist",
  EACCES: "this account may not write there",
  EROFS: "the file system is read-only",
};

/** Writes the rows of our tables, at one snapshot, as a pg_dump archive. An earlier one stays until this is whole. */
export async function backUp(db: Database, url: string, file: string, patience: Patience): Promise<void> {
  const target = await replaceable(file);
  const { bin } = await findBuild({ ...patience, program: "pg_dump", major: db.version, orLater: true });
  const options = { env: variablesFor(url), signal: patience.signal };
  const draft = `${target}.${randomBytes(4).toString("hex")}.part`;
  await create(draft, file);
  // At once, since an interrupted command does not wait for us.
  const discard = (): void => rmSync(draft, { force: true });
  patience.signal?.addEventListener("abort", discard);
  try {
    // To an older snapshot, a table that a migration or a restore has rewritten looks empty.
    await whileMigrating(db, patience.onProgress, async (tx) => {
      if ((await kindOf(tx)) === "sharded")
        throw new Error(
          "The database is distributed, and its shards share no snapshot. Back up each of its nodes instead.",
        );
      const applied = await appliedMigrations(tx);
      if (applied.length === 0)
        throw new Error(`There is no store to back up in the schema ${schema.schemaName}.`);
      if (!areKnown(applied))
        throw new Error("A later release has migrated this database. Back it up with that one.");
      const { ours, added } = await tablesOfStore(tx);
      const tables = [{ schema: schema.schemaName, name: LEDGER }, ...ours, ...added].map(
        (table) => `--table=${literalPattern(table.schema)}.${literalPattern(table.name)}`,
      );
      const flags = ["--format=custom", "--data-only", "--encoding=UTF8", "--no-password", `--file=${draft}`];
      await text(runTool(executable(bin, "pg_dump"), [...flags, ...tables], options));
    });
    await rename(draft, target);
  } catch (cause) {
    if (!(cause instanceof ToolFailure)) throw cause;
    throw new Error(`No backup was made. pg_dump says: ${cause.message}.`, { cause });
  } finally {
    discard();
  }
}

function literalPattern(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** Where the name leads. A slip of the hand must not cost a file of another kind. */
async function replaceable(file: string): Promise<string> {
  const found = await stat(file).catch(() => undefined);
  if (!found) return file;
  if (found.isFile() && (found.size === 0 || (await formatOf(file)) !== undefined)) return realpath(file);
  throw new Error(`${file} exists and is not a backup, so it is left as it is. Name another file.`);
}

/** Made here, so that only this account can read it. */
function create(draft: string, file: string): Promise<void> {
  return writeFile(draft, "", { flag: "wx", mode: 0o600 }).catch((cause: Error) => {
    throw new Error(`Cannot write ${file}: ${FILE_PROBLEMS[errorCode(cause) ?? ""] ?? cause.message}.`, {
      cause,
    });
  });
}
