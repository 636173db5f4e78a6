import { Command } from "commander";
import type { Finding } from "../check/check.js";
import { withStore } from "./store.js";

export const checkCommand = new Command("check")
  .description("compare the kept totals and counts with a recount; safe while the server runs")
  .option("--repair", "rebuild those that are wrong")
  .action(({ repair = false }: { repair?: boolean }) =>
    withStore(async ({ db }) => {
      // It loads GraphQL, which the other commands can do without.
      const { check } = await import("../check/check.js");
      let allRight = true;
      for await (const finding of check(db, repair)) {
        console.log(`${finding.name}: ${verdict(finding)}`);
        allRight &&= finding.wrong === 0 || finding.repaired;
      }
      if (!allRight)
        throw new Error(
          repair ? "Some could not be repaired." : 'Run "pagebound check --repair" to rebuild them.',
        );
    }),
  );

function verdict({ wrong, repaired }: Finding): string {
  if (wrong === 0) return "right";
  const fault = wrong === undefined ? "missing or switched off" : `${wrong.toLocaleString("en")} wrong`;
  return repaired ? `${fault}, now repaired` : fault;
}
