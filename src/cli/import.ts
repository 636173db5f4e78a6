import { Command, Option } from "commander";
import type { Database } from "../db/connect.js";
import { vacuumAfterLoad } from "../db/vacuum.js";
import { FIELDS } from "../import/columns/fields.js";
import { CHOICES, optionsOf, type Flags, type ImportOptions, type Progress } from "../import/options.js";
import { summarise } from "../import/report.js";
import { withStore } from "./store.js";

const choice = (flag: string, description: string, words: readonly string[]): Option =>
  new Option(flag, description).choices(words);

export const importCommand = new Command("import")
  .description("store orders from CSV files and workbooks: all of them, or none")
  .argument(
    "<files...>",
    "CSV, .xlsx or gzip files of order lines, and any list of their orders; - is standard input",
  )
  .option("--dry-run", "check and summarise, but store nothing")
  .option("--update", "bring orders whose number is already stored up to date")
  .option("--token <token>", "update only if all is as the dry run that printed this token showed")
  .option("--skip-existing", "leave out orders whose number is already stored")
  .option("--timezone <name>", "of times with no offset, such as Europe/London (default: UTC)")
  .optionsGroup("Answers to import's questions:")
  .option(
    "--map <field=column>",
    "read a field from this column, or from none if empty (repeatable)",
    addName,
  )
  .option("--ignore <column>", "leave this column unread (repeatable)", addName)
  .option("--sheet <name>", "read this sheet of a workbook (repeatable)", addName)
  .option("--encoding <name>", "of a file that is not UTF-8, most often windows-1252")
  .option(
    "--status <phrase=status>",
    "read a phrase as open, paid, shipped or cancelled (repeatable)",
    addName,
  )
  .option("--currency <[sign=]code>", "of orders that name none, or of one sign (repeatable)", addName)
  .addOption(choice("--date-order <order>", "how to read 01/02/2024", CHOICES.dateOrder))
  .addOption(choice("--decimal <mark>", "how to read 1,234 and 1.234", CHOICES.decimal))
  .addOption(choice("--tax <how>", "whether the prices hold the tax", CHOICES.tax))
  .addOption(choice("--quotes <how>", "how a quote is written within a value", CHOICES.quotes))
  .addOption(choice("--refunds <what>", "for a ledger's refunds that take nothing off", CHOICES.refunds))
  .addOption(
    choice("--customers <are>", "where one id or name has two emails or countries", CHOICES.customers),
  )
  .addOption(choice("--prefer <row>", "where an order's rows differ in date or status", CHOICES.prefer))
  .addHelpText(
    "after",
    `
Examples:
  pagebound import orders_export.csv --dry-run
  pagebound import today.csv --update
  pagebound import orders.csv order_lines.csv
  pagebound import sales.xlsx --sheet March --map order=Ticket --map status=Estado#2

Fields: ${FIELDS.join(", ")}`,
  )
  .action((files: string[], flags: Flags) => {
    const options = optionsOf(flags);
    return withStore(({ db }) => run(db, files, options), { named: true });
  });

async function run(db: Database, files: string[], options: ImportOptions): Promise<void> {
  const { importFiles } = await import("../import/import-files.js");
  const { dryRun = false } = options;
  const { reports, token } = await importFiles(db, files, { ...options, onProgress }).finally(() =>
    showStatus(""),
  );
  for (const report of reports) {
    for (const warning of report.warnings) console.error(`Warning: ${report.file}: ${warning}`);
    console.log(summarise(report, dryRun));
  }
  if (token) console.log(`To apply just this, run it again with --token ${token} in place of --dry-run.`);
  if (dryRun) return;
  // The lines are committed, so a failure here must not read as a failed import.
  await vacuumAfterLoad(db).catch(() =>
    console.error("Warning: pages may be slow until PostgreSQL has updated its statistics."),
  );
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
