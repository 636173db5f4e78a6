// Prints what a new migration needs for the store to have the marks that the connections now ask for. That may be nothing.
import { readMigrationFiles } from "drizzle-orm/migrator";
import { drizzle } from "drizzle-orm/postgres-js";
import { markedConnections } from "../src/api/connections.js";

const UNLESS_SHARDED = `
begin
if to_regproc('refuse_truncate_of_shards') is not null then
  return; -- A sharded store has no marks.
end if;
`;

export function marksMigration(earlier = allMigrations()): string {
  const after = earlier.replaceAll(UNLESS_SHARDED, "\nbegin\n");
  return markedConnections
    .map(([listed, connection]) => {
      const setUp = connection.setupSql(drizzle.mock(), { after }).replace("\nbegin\n", UNLESS_SHARDED);
      return setUp && `-- Marking ${listed}, for counts and page jumps\n${setUp}--> statement-breakpoint\n`;
    })
    .join("");
}

export function allMigrations(): string {
  return readMigrationFiles({ migrationsFolder: "drizzle" })
    .flatMap(({ sql }) => sql)
    .join("");
}

if (process.argv[1]?.endsWith("marks-migration.ts")) process.stdout.write(marksMigration());
