import { Command, InvalidArgumentError, Option } from "commander";
import type { Database } from "../db/connect.js";
import { settle } from "../db/settle.js";
import { fieldNamed, USUAL } from "../transfer/import/columns/fields.js";
import type { ColumnChoices } from "../transfer/import/columns/match.js";
import type { ImportOptions, Progress } from "../transfer/import/options.js";
import { withStore } from "./store.js";

export const importCommand = new Command("import")
  .description("store order lines from CSV files: all of them, or none")
  .argument("<files...>", "CSV files with one row for each line; - is standard input")
  .option(
    "--map <field=column>",
    "read a field from this column, or from none if left empty (repeatable)",
    addChoice,
  )
  .addOption(new Option("--date-order <order>", "how to read 01/02/2024").choices(["dmy", "mdy", "ymd"]))
  .addOption(new Option("--decimal <mark>", "how to read 1,234 and 1.234").choices(["point", "comma"]))
  .option("--encoding <name>", "for a file that is not UTF-8, UTF-16 or Windows-1252")
  .option("--timezone <name>", "of times with no offset, such as Europe/London", "UTC")
  .option("--skip-existing", "leave out orders whose number is already stored")
  .option("--dry-run", "check and summarise, but store nothing")
  .addHelpText("after", `\nFields: ${Object.keys(USUAL).join(", ")}`)
  .action((files: string[], options: ImportOptions) => withStore(({ db }) => run(db, files, options)));

async function run(db: Database, files: string[], options: ImportOptions): Promise<void> {
  const { importFiles } = await import("../transfer/import/import-files.js");
  const { summarise } = await import("../transfer/import/summary.js");
  const { dryRun = false } = options;
  const reports = await importFiles(db, files, { ...options, onProgress }).finally(() => showStatus(""));
  for (const report of reports) {
    for (const warning of report.warnings) console.error(`Warning: ${report.file}: ${warning}`);
    console.log(summarise(report, dryRun));
  }
  if (dryRun) return;
  // The lines are committed, so a failure here must not read as a failed import.
  await settle(db).catch(() =>
    console.error("Warning: pages may be slow until PostgreSQL has updated its statistics."),
  );
}

function addChoice(text: string, earlier: ColumnChoices = new Map()): ColumnChoices {
  const [, name = "", column = ""] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  const field = fieldNamed(name);
  if (field) return new Map([...earlier, [field, column.trim()]]);
  throw new InvalidArgumentError(`Write FIELD=COLUMN. The fields are ${Object.keys(USUAL).join(", ")}.`);
}

function onProgress({ file, step, done }: Progress): void {
  showStatus(`${step} ${Math.floor(done * 100)}% of ${file}`);
}

/** One line that overwrites itself, on a terminal only. */
function showStatus(status: string): void {
  const { stderr } = process;
  if (stderr.isTTY) stderr.write(`\r${status.slice(0, (stderr.columns || 80) - 1)}\x1B[K`);
}
