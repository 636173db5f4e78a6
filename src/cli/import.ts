import { Command, InvalidArgumentError, Option } from "commander";
import type { Database } from "../db/connect.js";
import { settle } from "../db/settle.js";
import { parseChoice, type ColumnChoice } from "../import/columns/choices.js";
import { FIELDS } from "../import/columns/fields.js";
import type { ImportOptions, Progress } from "../import/options.js";
import { withStore } from "./store.js";

export const importCommand = new Command("import")
  .description("store orders from CSV files and workbooks: all of them, or none")
  .argument(
    "<files...>",
    "CSV, .xlsx or gzip files of order lines, and any list of their orders; - is standard input",
  )
  .option(
    "--map <field=column>",
    "read a field from this column, or from none if left empty (repeatable)",
    addChoice,
  )
  .option("--ignore <column>", "leave this column unread (repeatable)", addName)
  .option("--sheet <name>", "read this sheet of a workbook (repeatable)", addName)
  .addOption(new Option("--date-order <order>", "how to read 01/02/2024").choices(["dmy", "mdy", "ymd"]))
  .addOption(new Option("--decimal <mark>", "how to read 1,234 and 1.234").choices(["point", "comma"]))
  .addOption(
    new Option("--tax <how>", "whether prices hold the tax, where no total shows it").choices([
      "included",
      "added",
    ]),
  )
  .option("--encoding <name>", "for a file that is not UTF-8, UTF-16 or Windows-1252")
  .option("--timezone <name>", "of times with no offset, such as Europe/London (default: UTC)")
  .option("--update", "bring orders whose number is already stored up to date")
  .option("--skip-existing", "leave out orders whose number is already stored")
  .option("--dry-run", "check and summarise, but store nothing")
  .addHelpText(
    "after",
    `
Examples:
  pagebound import orders_export.csv --dry-run
  pagebound import today.csv --update
  pagebound import orders.csv order_lines.csv
  pagebound import sales.xlsx --sheet March --map order=Ticket --map discountPercent=Off

Fields: ${FIELDS.join(", ")}`,
  )
  .action((files: string[], options: ImportOptions) => withStore(({ db }) => run(db, files, options)));

async function run(db: Database, files: string[], options: ImportOptions): Promise<void> {
  const { importFiles } = await import("../import/import-files.js");
  const { summarise } = await import("../import/summary.js");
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

function addChoice(text: string, earlier: ColumnChoice[] = []): ColumnChoice[] {
  try {
    return [...earlier, parseChoice(text)];
  } catch (error) {
    throw new InvalidArgumentError(error instanceof Error ? error.message : String(error));
  }
}

function addName(name: string, earlier: string[] = []): string[] {
  return [...earlier, name];
}

function onProgress({ file, step, done }: Progress): void {
  showStatus(`${step} ${Math.floor(done * 100)}% of ${file}`);
}

/** One line that overwrites itself, on a terminal only. */
function showStatus(status: string): void {
  const { stderr } = process;
  if (stderr.isTTY) stderr.write(`\r${status.slice(0, (stderr.columns || 80) - 1)}\x1B[K`);
}
