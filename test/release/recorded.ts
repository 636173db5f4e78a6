import { readFile } from "node:fs/promises";
import postgres from "postgres";

/** A file that release 60b41fd made, by way of record.ts. These are never edited. */
export const recorded = (name: string) => readFile(`test/release/60b41fd/${name}`, "utf8");

export const recordedJson = async (name: string) => JSON.parse(await recorded(name));

/** Fills an empty database with the release's tables and rows. */
export async function loadReleasedDump(url: string) {
  // A connection of its own, since a dump changes the session's settings.
  const sql = postgres(url, { max: 1 });
  await sql.unsafe(await recorded("dump.sql")).finally(sql.end);
}
