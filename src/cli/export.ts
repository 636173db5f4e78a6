import type { Readable } from "node:stream";
import { Command, Option } from "commander";
import { errorCode } from "../db/failure.js";
import { exportLines, type ExportFormat } from "../transfer/export/export-lines.js";
import { withStore } from "./store.js";

export const exportCommand = new Command("export")
  .description("write order lines to standard output")
  .option("--order <number>", "this order's lines alone")
  .addOption(
    new Option("--format <format>", "the form of the output").choices(["csv", "ndjson"]).default("csv"),
  )
  .action(({ order, format }: { order?: string; format: ExportFormat }) =>
    withStore(async ({ db }) => {
      const lines = await exportLines(db, { format, orderNumber: order });
      if (!lines) throw new Error(`There is no order ${JSON.stringify(order)}.`);
      await print(lines);
    }),
  );

/** Not `pipeline`, in whose errors a closed output looks just like a lost database. */
async function print(lines: Readable): Promise<void> {
  process.stdout.on("error", () => {});
  for await (const chunk of lines as AsyncIterable<Buffer>) {
    const error = await new Promise<Error | null | undefined>((done) => process.stdout.write(chunk, done));
    if (!error) continue;
    const why = errorCode(error) === "EPIPE" ? "its reader left" : error.message;
    throw new Error(`The export is incomplete: ${why}.`, { cause: error });
  }
}
