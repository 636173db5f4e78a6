import { Command, InvalidArgumentError } from "commander";
import { DEFAULT_BIG_ORDER_LINES, ORDINARY_ORDERS, seed } from "../db/demo/seed.js";
import { withStore } from "./store.js";

const MOST_LINES = 2 ** 31 - 1;

export const seedCommand = new Command("seed")
  .description("store demo data: order BIG-1 and 10,000 ordinary orders")
  .option("--lines <count>", "lines in BIG-1", lineCount, DEFAULT_BIG_ORDER_LINES)
  .action(({ lines }: { lines: number }) =>
    withStore(async ({ db }) => {
      await seed(db, { lines, onProgress: showSeeding });
      const [big, ordinary] = [lines, ORDINARY_ORDERS].map((count) => count.toLocaleString("en"));
      console.log(`Stored order BIG-1 with ${big} lines, and ${ordinary} ordinary orders.`);
    }),
  );

export function showSeeding(step: string): void {
  console.error(`Seeding: ${step}`);
}

function lineCount(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MOST_LINES) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 0 to ${MOST_LINES}.`);
}
