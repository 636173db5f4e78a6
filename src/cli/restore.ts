import { Command } from "commander";
import { openArchive } from "../db/backup/archive.js";
import { restore } from "../db/backup/restore.js";
import { fileName } from "./backup.js";
import { confirm } from "./confirm.js";
import { withStore } from "./store.js";

export const restoreCommand = new Command("restore")
  .description("fill the store from a backup: all of it, or none")
  .argument("<file>", 'made by "pagebound backup"', fileName)
  .option("--replace", "discard what the store holds, without asking")
  .option("--skip-missing-tables", "leave out the rows of your own tables that the database lacks")
  .action(
    async (
      file: string,
      { replace, skipMissingTables }: { replace?: boolean; skipMissingTables?: boolean },
    ) => {
      const onProgress = console.error;
      const archive = await openArchive(file, { onProgress });
      async function beforeReplacing(): Promise<void> {
        if (replace || (await confirm(`The store is not empty. Replace all that it holds with ${file}?`)))
          return;
        throw new Error(
          "The store is not empty, so it is left as it is. To discard what it holds, add --replace.",
        );
      }
      await withStore(
        async ({ db }) => {
          const orders = await restore(db, archive, {
            beforeReplacing,
            skipMissing: skipMissingTables,
            onProgress,
          });
          console.log(
            `Restored ${orders.toLocaleString("en")} order${orders === 1 ? "" : "s"} from ${file}.`,
          );
        },
        { migrating: false, named: true },
      );
    },
  );
