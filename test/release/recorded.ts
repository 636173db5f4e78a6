import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { gunzipSync } from "node:zlib";
import postgres from "postgres";

export type Release = ReturnType<typeof aRelease>;

/** The files that a release made, by way of record.ts. They are never edited. */
function aRelease(version: string, commit: string, { migrations }: { migrations: number }) {
  const path = (name: string) => `test/release/${commit}/${name}`;
  const text = async (name: string) =>
    existsSync(path(name))
      ? readFile(path(name), "utf8")
      : gunzipSync(await readFile(path(`${name}.gz`))).toString();
  return { version, migrations, path, text, json: async (name: string) => JSON.parse(await text(name)) };
}

export const RELEASE_0_1 = aRelease("0.1.0", "60b41fd", { migrations: 2 });
export const RELEASE_0_2 = aRelease("0.2.0", "69e255d", { migrations: 5 });
export const RELEASE_0_3 = aRelease("0.3.0", "01c1079", { migrations: 7 });
export const RELEASES = [RELEASE_0_1, RELEASE_0_2, RELEASE_0_3];
export const LATEST_RELEASE = RELEASES.at(-1)!;

/** The releases that have what `first` brought. */
export const releasesSince = (first: Release) => RELEASES.slice(RELEASES.indexOf(first));

/** Fills an empty database with a release's tables and rows. */
export async function loadReleasedDump(url: string, release = RELEASE_0_1) {
  // A connection of its own, since a dump changes the session's settings.
  const sql = postgres(url, { max: 1, onnotice: false });
  await sql.unsafe(await release.text("dump.sql")).finally(sql.end);
}

/** Those of the names that the changelog does not mention under the coming release. */
export async function unannounced(names: string[]) {
  const [coming] = (await readFile("CHANGELOG.md", "utf8")).split(`\n## ${LATEST_RELEASE.version}\n`);
  return names.filter((name) => !new RegExp(`\`[^\`\n]*(?<!\\w)${name}(?!\\w)`).test(coming!));
}
