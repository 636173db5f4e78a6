import { expect, it } from "@jest/globals";
import { runCli } from "../support/cli.js";
import { aDatabase } from "../support/database.js";
import { loadReleasedDump, RELEASES } from "./recorded.js";
import { describeUpgrade, expectReleasedCsv, exported } from "./store-cases.js";

for (const release of RELEASES) {
  const database = await aDatabase({ migrated: false });
  await loadReleasedDump(database.url, release);
  await describeUpgrade("a database", release, database);
}

it.each(RELEASES)("imports the CSV export of release $version without loss", async (release) => {
  const { url } = await aDatabase();

  expect(await runCli(["import", "-"], { DATABASE_URL: url }, await release.text("lines.csv"))).toMatchObject(
    { code: 0 },
  );
  await expectReleasedCsv(release, await exported(url, "csv"));
});
