import { once } from "node:events";
import { Command, InvalidArgumentError } from "commander";
import type { z } from "zod";
import { isEmpty, seed } from "../db/demo/seed.js";
import { isLocal } from "../server/auth/settings.js";
import { checkAddress } from "../server/address.js";
import { tuneHeap } from "../server/heap.js";
import type { RunningServer } from "../server/server.js";
import { port, serverSettings, workers, type Settings } from "../server/settings.js";
import { checkWorkers } from "../server/workers/settings.js";
import { showSeeding } from "./seed.js";
import { readSettings } from "./settings.js";
import { interruptible, withStoreUntilDone, type Store } from "./store.js";

export const serveCommand = new Command("serve")
  .description("serve the API and the order browser")
  .option("--port <port>", "0 takes any free one (default: PORT, or 4000)", parsedBy(port))
  .option("--host <host>", "the address to listen on (default: HOST, or 127.0.0.1)")
  .option("--workers <count>", "processes that serve (default: PAGEBOUND_WORKERS, or 1)", parsedBy(workers))
  .option("--demo", "first seed the embedded store, if it is empty")
  .action(async (flags: { port?: string; host?: string; workers?: string; demo?: boolean }) => {
    const { env } = process;
    const settings = readSettings(serverSettings, {
      ...env,
      PORT: flags.port ?? env.PORT,
      HOST: flags.host ?? env.HOST,
      PAGEBOUND_WORKERS: flags.workers ?? env.PAGEBOUND_WORKERS,
    });
    checkWorkers(settings);
    tuneHeap();
    await checkAddress(settings);
    const start = await starterFor(settings);

    await withStoreUntilDone(async (store) => {
      if (flags.demo) await interruptible(store.stopping, seedIfEmpty(store));
      await store.db.$client.close();
      const server = await start(store.url, settings);
      if (isLocal(settings)) {
        console.error(
          "For local work only: every caller is staff. To deploy, set PAGEBOUND_JWT_SECRET or PAGEBOUND_JWKS_URL.",
        );
      }
      console.log(`GraphQL API:   ${server.origin}/graphql\nOrder browser: ${server.origin}/`);
      if (!store.stopping.aborted) await once(store.stopping, "abort");
      await server.stop();
    });
  });

/** Loaded here, so that the other commands, and a supervisor, start without the GraphQL stack. */
async function starterFor({
  PAGEBOUND_WORKERS,
}: Settings): Promise<(url: string, settings: Settings) => Promise<RunningServer>> {
  return PAGEBOUND_WORKERS === 1
    ? (await import("../server/server.js")).startServer
    : (await import("../server/workers/supervisor.js")).startWorkers;
}

async function seedIfEmpty({ db, embedded }: Store): Promise<void> {
  if (!embedded)
    console.error('--demo leaves the database at DATABASE_URL alone. To seed it, run "pagebound seed".');
  else if (await isEmpty(db)) await seed(db, { onProgress: showSeeding });
}

function parsedBy(setting: z.ZodType): (text: string) => string {
  return (text) => {
    const { error } = setting.safeParse(text);
    if (error) throw new InvalidArgumentError(`It ${error.issues[0]?.message}.`);
    return text;
  };
}
