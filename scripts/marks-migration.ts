// Prints what a new migration needs for the store to have the marks that the connections now ask for. That may be nothing.
import { drizzle } from "drizzle-orm/postgres-js";
import { markedConnections } from "../src/api/connections.js";
import { migrations } from "../src/db/migrate.js";

const UNLESS_SHARDED = `begin
  if to_regproc('refuse_truncate_of_shards') is not null then
    return; -- A sharded store has no marks.
  end if;
`;
const CALL = /perform pagebound_marks_set_up\('"\w+"', \$json\$.*?\$json\$\);/gs;

export function marksMigration(earlier: string): string {
  let added = "";
  for (const [listed, connection] of markedConnections) {
    // A migration goes to whichever schema is first on its search path.
    const setUp = connection
      .setupSql(drizzle.mock(), { after: earlier + added })
      .replaceAll('"public".', "")
      .replace(`'"public"'`, "null")
      .replace("begin\n", UNLESS_SHARDED);
    const [call = ""] = setUp.match(CALL) ?? [];
    const last = earlier.match(CALL)?.findLast((text) => text.startsWith(call.slice(0, call.indexOf(","))));
    if (call !== last)
      added += `-- Marking ${listed}, for counts and page jumps\n${setUp}--> statement-breakpoint\n`;
  }
  return added;
}

if (process.argv[1]?.endsWith("marks-migration.ts"))
  process.stdout.write(
    marksMigration(
      migrations()
        .flatMap(({ sql }) => sql)
        .join(""),
    ),
  );
