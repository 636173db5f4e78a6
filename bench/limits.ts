// How fast the server refuses what is over its limits, and whether it bears the most that is within them.
import { parseArgs } from "node:util";
import { sendLargestReplies } from "./limits/largest.js";
import { openLongTexts } from "./limits/long-texts.js";
import { timeRefusals } from "./limits/refusals.js";
import { wholeNumber } from "./support/flags.js";
import { openSeededStore } from "./support/seeded-store.js";

const { values: flags } = parseArgs({ options: { rounds: { type: "string", default: "15" } } });
const rounds = wholeNumber("rounds", flags.rounds);

const store = await openSeededStore(1000);
try {
  const database = await openLongTexts(store.url);
  try {
    await timeRefusals(database, rounds);
    await sendLargestReplies(database.url);
  } finally {
    await database.close();
  }
} finally {
  await store.close();
}
