import { Command, InvalidArgumentError } from "commander";
import { once } from "node:events";
import { setFlagsFromString } from "node:v8";
import type { z } from "zod";
import { isEmpty, seed } from "../db/demo/seed.js";
import type { Store } from "../db/store.js";
import { port, workers } from "../server/settings.js";
import { showSeeding } from "./seed.js";
import { untilInterrupted } from "./store.js";

export const serveCommand = new Command("serve")
  .description("serve the API and the order browser")
  .option("--port <port>", "0 takes any free one (default: PORT, or 4000)", parsedBy(port))
  .option("--host <host>", "the address to listen on (default: HOST, or 127.0.0.1)")
  .option("--workers <count>", "processes that serve (default: PAGEBOUND_WORKERS, or 1)", parsedBy(workers))
  .option("--demo", "first seed the embedded store, if it is empty")
  .action(async (flags: { port?: string; host?: string; workers?: string; demo?: boolean }) => {
    const env = {
      ...process.env,
      PORT: flags.port ?? process.env.PORT,
      HOST: flags.host ?? process.env.HOST,
      PAGEBOUND_WORKERS: flags.workers ?? process.env.PAGEBOUND_WORKERS,
    };
    tuneHeap();
    await untilInterrupted(async (controller) => {
      // Loaded here, so that the other commands start without the server's libraries.
      const { startServer } = await import("../server/start-server.js");
      const server = await startServer(
        {},
        { env, controller, prepare: flags.demo ? seedIfEmpty : undefined },
      );
      console.log(`GraphQL API:   ${server.origin}/graphql\nOrder browser: ${server.origin}/`);
      if (!controller.signal.aborted) await once(controller.signal, "abort");
      await server.stop();
    });
  });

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

/** V8's defaults suit a program whose objects live long. A server's die with their request. */
function tuneHeap(): void {
  // Rows in flight survive a quick collection, after which V8 would make all later ones where only a full one frees them.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // Otherwise the heap grows to four times what is alive between full collections.
  setFlagsFromString("--heap-growing-percent=50");
  // V8 would keep the code of documents that our own cache has dropped, and memory would climb with each new one.
  setFlagsFromString("--no-compilation-cache");
}
