import { createRequire } from "node:module";
import { Command } from "commander";
import { databaseFailure, driverError } from "../db/failure.js";
import { checkCommand } from "./check.js";
import { exportCommand } from "./export.js";
import { importCommand } from "./import.js";
import { migrateCommand } from "./migrate.js";
import { seedCommand } from "./seed.js";
import { serveCommand } from "./serve.js";
import { tokenCommand } from "./token.js";

const { version } = createRequire(import.meta.url)("../../package.json") as { version: string };

const program = new Command("pagebound")
  .description("A GraphQL orders API on PostgreSQL")
  .version(version)
  .addCommand(serveCommand)
  .addCommand(seedCommand)
  .addCommand(importCommand)
  .addCommand(exportCommand)
  .addCommand(migrateCommand)
  .addCommand(checkCommand)
  .addCommand(tokenCommand);

try {
  await program.parseAsync();
} catch (error) {
  const cause = driverError(error);
  console.error(databaseFailure(cause)?.message ?? (cause instanceof Error ? cause.message : String(cause)));
  // Interrupted work may still hold a file or standard input open.
  process.stderr.write("", () => process.exit(1));
}
