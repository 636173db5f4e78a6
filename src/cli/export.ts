import { Argument, Command, Option } from "commander";
import type { Readable } from "node:stream";
import type { Database } from "../db/connect.js";
import { errorCode } from "../db/failure.js";
import { exportLines, type ExportFormat } from "../export/export-lines.js";
import type { Listing } from "../export/statements.js";
import { withStore } from "./store.js";

interface Flags {
  readonly order?: string;
  readonly filter?: string;
  readonly orderBy?: string;
  readonly format: ExportFormat;
  readonly excel?: boolean;
}

const EXAMPLES = `
Examples:
  pagebound export --order BIG-1 --excel > order.csv
  pagebound export --filter '{shippedAt: {isNull: true}}' --order-by '{field: AMOUNT, direction: DESC}'
  pagebound export orders --filter '{status: [PAID]}' --order-by '{field: PLACED_AT}'`;

export const exportCommand = new Command("export")
  .description("write order lines to standard output")
  .addArgument(
    new Argument("[list]", "what --filter and --order-by apply to")
      .choices(["lines", "orders"])
      .default("lines"),
  )
  .option("--order <number>", "this order's lines alone")
  .option("--filter <filter>", "the list's filter, as in the API: JSON or a GraphQL value")
  .option("--order-by <sort>", "the list's orderBy, likewise")
  .addOption(
    new Option("--format <format>", "the form of the output").choices(["csv", "ndjson"]).default("csv"),
  )
  .option("--excel", "start with a byte-order mark, so that Excel reads accents rightly")
  .addHelpText("after", EXAMPLES)
  .action((of: Listing["of"], flags: Flags) => {
    const { order, format, excel } = flags;
    if (excel && format !== "csv") throw new Error("--excel is for CSV only.");
    return withStore(async ({ db }) => {
      const listing = await listingFrom(db, of, flags);
      const lines = await exportLines(db, { format, excel, listing, orderNumber: order });
      if (!lines) throw new Error(`There is no order ${JSON.stringify(order)}.`);
      await print(lines);
    });
  });

async function listingFrom(db: Database, of: Listing["of"], flags: Flags): Promise<Listing | undefined> {
  // The GraphQL schema is slow to build, so it is loaded only to parse a filter or a sort.
  if (flags.filter === undefined && flags.orderBy === undefined) return undefined;
  const { schema } = await import("../server/graphql/schema.js");
  const { listingOf, parseListArguments } = await import("../export/listing.js");
  return listingOf({ db, viewer: { role: "staff" } }, parseListArguments(schema, of, flags));
}

/** This avoids `pipeline`, whose errors would not tell a closed output from a lost database connection. */
async function print(lines: Readable): Promise<void> {
  process.stdout.on("error", () => {});
  for await (const chunk of lines as AsyncIterable<Buffer>) {
    const error = await new Promise<Error | null | undefined>((done) => process.stdout.write(chunk, done));
    if (!error) continue;
    const why = errorCode(error) === "EPIPE" ? "its reader left" : error.message;
    throw new Error(`The export is incomplete: ${why}.`, { cause: error });
  }
}
