// Prints a migration that sets up the marks which the connections now ask for, in place of any earlier ones.
import { drizzle } from "drizzle-orm/postgres-js";
import { markedConnections } from "../src/check/marked-connections.js";

const setUps = markedConnections.map(([listed, connection]) => {
  // A migration goes to whichever schema is first on its search path.
  const bare = connection
    .setupSql(drizzle.mock())
    .replaceAll('"public".', "")
    .replaceAll(`'"public"'`, "quote_ident(current_schema())");
  return `-- Marking ${listed} in each sort, for counts and page jumps\n${bare}`;
});

const folds = new Set(setUps.join().match(/\w+_fold\(rebuild => true\)/g));
const rebuild = `-- Another ICU orders and folds text differently, and a restore brings no marks.
create or replace function pagebound_text_order_changed() returns void language sql set search_path from current as $$
${[...folds, "rebuild_order_line_wordings()"].map((call) => `  select ${call};\n`).join("")}$$;
`;

process.stdout.write(
  `${[...setUps, rebuild].join("--> statement-breakpoint\n")}-- Written by scripts/marks-migration.ts.\n`,
);
