// This is not in test/release because it needs pg_restore, which `npm test` does without.
import { RELEASE_0_2, releasesSince } from "../release/recorded.js";
import { describeUpgrade } from "../release/store-cases.js";
import { runCli } from "../support/cli.js";
import { aDatabase } from "../support/database.js";

for (const release of releasesSince(RELEASE_0_2)) {
  const database = await aDatabase({ migrated: false });
  const { code, stderr } = await runCli(["restore", release.path("backup.dump")], {
    DATABASE_URL: database.url,
  });
  if (code !== 0) throw new Error(stderr);
  await describeUpgrade("a restored backup", release, database);
}
