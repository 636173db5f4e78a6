import { Command, InvalidArgumentError } from "commander";
import { eq } from "drizzle-orm";
import type { Database } from "../db/connect.js";
import { DEFAULT_BIG_ORDER_LINES, isEmpty, ORDINARY_ORDERS, seed } from "../db/demo/seed.js";
import { BIG_ORDER } from "../db/demo/statements.js";
import { orders } from "../db/tables.js";
import { confirm } from "./confirm.js";
import { withStore } from "./store.js";

const MAX_LINES = 2 ** 31 - 1;

export const seedCommand = new Command("seed")
  .description("store demo data: order BIG-1 and 10,000 ordinary orders")
  .option("--lines <count>", "lines in BIG-1", lineCount, DEFAULT_BIG_ORDER_LINES)
  .option("--force", "add them to a store that holds data of your own, without asking")
  .action(({ lines, force }: { lines: number; force?: boolean }) =>
    withStore(
      async ({ db }) => {
        if (!force) await confirmIfStoreHasData(db);
        await seed(db, { lines, onProgress: showSeeding });
        const [big, ordinary] = [lines, ORDINARY_ORDERS].map((count) => count.toLocaleString("en"));
        console.log(`Stored order BIG-1 with ${big} lines, and ${ordinary} ordinary orders.`);
      },
      { named: true },
    ),
  );

async function confirmIfStoreHasData(db: Database): Promise<void> {
  // If the demo is already there, `seed` refuses, so there is nothing to ask.
  if ((await isEmpty(db)) || (await db.$count(orders, eq(orders.number, BIG_ORDER)))) return;
  const warning = `The store holds data of your own, and ${(ORDINARY_ORDERS + 1).toLocaleString("en")} demo orders will join it.`;
  if (await confirm(`${warning} Go on?`)) return;
  throw new Error(
    "The store holds data of your own, so nothing was stored. To keep the demo apart, name another folder in " +
      "PAGEBOUND_DATA_DIR. To mix them, add --force.",
  );
}

export function showSeeding(step: string): void {
  console.error(`Seeding: ${step}`);
}

function lineCount(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MAX_LINES) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 0 to ${MAX_LINES}.`);
}
