import { Command, InvalidArgumentError } from "commander";
import { backUp } from "../db/backup/back-up.js";
import { hasStore } from "../db/embedded/folder.js";
import { storeSettings } from "../db/store.js";
import { readSettings } from "../server/settings.js";
import { withStore } from "./store.js";

export const backupCommand = new Command("backup")
  .description("write the whole store to a file; safe while the server runs")
  .argument("<file>", "an earlier backup of that name is replaced", fileName)
  .action((file: string) => {
    const { DATABASE_URL, PAGEBOUND_DATA_DIR } = readSettings(storeSettings, process.env);
    // Opening a missing store would create an empty one, whose backup could then overwrite a good one.
    if (!DATABASE_URL && !hasStore(PAGEBOUND_DATA_DIR))
      throw new Error(
        `There is no store to back up in ${PAGEBOUND_DATA_DIR}. Set PAGEBOUND_DATA_DIR or DATABASE_URL.`,
      );
    return withStore(
      async ({ db, url, stopping }) => {
        await backUp(db, url, file, { signal: stopping, onProgress: console.error });
        console.log(`Backed up the store to ${file}.`);
      },
      { migrating: false, anyCollation: true },
    );
  });

export function fileName(text: string): string {
  if (text && text !== "-") return text;
  throw new InvalidArgumentError("It must name a file, not a pipe.");
}
