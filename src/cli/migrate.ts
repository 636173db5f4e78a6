import { Command } from "commander";
import { withStore } from "./store.js";

export const migrateCommand = new Command("migrate")
  .description("bring the database's tables up to date")
  .action(() =>
    withStore(({ migrationsApplied: count }) => {
      console.log(
        count === 0 ? "The database is up to date." : `Applied ${count} migration${count === 1 ? "" : "s"}.`,
      );
      return Promise.resolve();
    }),
  );
