import { Command, InvalidArgumentError } from "commander";
import { distribute } from "../db/citus/distribute.js";
import { withStore } from "./store.js";

const MAX_SHARDS = 64_000;

export const distributeCommand = new Command("distribute")
  .description("shard the database by order, on a Citus coordinator")
  .option("--shards <count>", "how many shards (default: Citus's citus.shard_count)", shardCount)
  .action((flags: { shards?: number }) =>
    withStore(
      async ({ db }) => {
        const { changed, shards, nodes } = await distribute(db, { ...flags, onProgress: console.error });
        const layout = `${shards} shard${shards === 1 ? "" : "s"} on ${nodes} node${nodes === 1 ? "" : "s"}`;
        console.log(`The database is ${changed ? "now" : "already"} distributed: ${layout}.`);
      },
      { migrating: false },
    ),
  );

function shardCount(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_SHARDS) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${MAX_SHARDS}.`);
}
