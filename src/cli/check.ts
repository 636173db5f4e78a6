import { Command } from "commander";
import { check, type Finding } from "../db/check.js";
import { appliedMigrations, migrate } from "../db/migrate.js";
import { schema } from "../db/schema.js";
import { withStore } from "./store.js";

export const checkCommand = new Command("check")
  .description("compare the kept totals and counts with a recount; safe while the server runs")
  .option("--repair", "rebuild those that are wrong")
  .action(({ repair = false }: { repair?: boolean }) =>
    withStore(
      async ({ db, embedded }) => {
        // Migrating would make a store in what may be an application's own database.
        if (!embedded && (await appliedMigrations(db.$client)).length === 0)
          throw new Error(
            `This database has no Pagebound store in the schema "${schema.schemaName}". ` +
              "For marks on your own tables, call checkMarks on their connections.",
          );
        await migrate(db, console.error);
        // It loads GraphQL, which the other commands can do without.
        const { markedConnections } = await import("../api/connections.js");
        let allRight = true;
        for await (const finding of check(db, markedConnections, repair)) {
          console.log(`${finding.name}: ${verdict(finding)}`);
          allRight &&= finding.wrong === 0 || finding.repaired;
        }
        if (!allRight)
          throw new Error(
            repair ? "Some could not be repaired." : 'Run "pagebound check --repair" to rebuild them.',
          );
      },
      { migrating: false },
    ),
  );

function verdict({ wrong, repaired }: Finding): string {
  if (wrong === 0) return "right";
  const fault = typeof wrong === "string" ? wrong : `${wrong.toLocaleString("en")} wrong`;
  return repaired ? `${fault}, now repaired` : fault;
}
