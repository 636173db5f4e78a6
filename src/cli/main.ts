import { Command } from "commander";
import { createRequire } from "node:module";
import { databaseFailure, driverError } from "../db/failure.js";
import { backupCommand } from "./backup.js";
import { checkCommand } from "./check.js";
import { distributeCommand } from "./distribute.js";
import { exportCommand } from "./export.js";
import { HELP } from "./help.js";
import { importCommand } from "./import.js";
import { migrateCommand } from "./migrate.js";
import { restoreCommand } from "./restore.js";
import { seedCommand } from "./seed.js";
import { serveCommand } from "./serve.js";
import { tokenCommand } from "./token.js";

const { version } = createRequire(import.meta.url)("../../package.json") as { version: string };

const program = new Command("pagebound")
  .description("A GraphQL orders API on PostgreSQL")
  .version(version)
  .addHelpText("after", HELP)
  .addCommand(serveCommand)
  .addCommand(seedCommand)
  .addCommand(importCommand)
  .addCommand(exportCommand)
  .addCommand(backupCommand)
  .addCommand(restoreCommand)
  .addCommand(migrateCommand)
  .addCommand(checkCommand)
  .addCommand(distributeCommand)
  .addCommand(tokenCommand);

// The driver reads this variable itself, and refuses what is only the default.
if (process.env.PGTARGETSESSIONATTRS === "any") delete process.env.PGTARGETSESSIONATTRS;

try {
  await program.parseAsync();
} catch (error) {
  const cause = driverError(error);
  console.error(databaseFailure(cause)?.message ?? (cause instanceof Error ? cause.message : String(cause)));
  // Exit once the message is written, since interrupted work may still hold a file or standard input open.
  process.stderr.write("", () => process.exit(1));
}
