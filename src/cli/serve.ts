import { once } from "node:events";
import { Command, InvalidArgumentError } from "commander";
import { isEmpty, seed } from "../db/demo/seed.js";
import { isLocal } from "../server/auth/settings.js";
import { checkAddress } from "../server/address.js";
import { port, serverSettings } from "../server/settings.js";
import { showSeeding } from "./seed.js";
import { readSettings } from "./settings.js";
import { interruptible, withStoreUntilDone, type Store } from "./store.js";

export const serveCommand = new Command("serve")
  .description("serve the API and the order browser")
  .option("--port <port>", "0 takes any free one (default: PORT, or 4000)", portNumber)
  .option("--host <host>", "the address to listen on (default: HOST, or 127.0.0.1)")
  .option("--demo", "first seed the embedded store, if it is empty")
  .action(async (flags: { port?: string; host?: string; demo?: boolean }) => {
    const { env } = process;
    const settings = readSettings(serverSettings, {
      ...env,
      PORT: flags.port ?? env.PORT,
      HOST: flags.host ?? env.HOST,
    });
    await checkAddress(settings);
    // Loaded here, so that the other commands start without the GraphQL stack.
    const { startServer } = await import("../server/server.js");

    await withStoreUntilDone(async (store) => {
      if (flags.demo) await interruptible(store.stopping, seedIfEmpty(store));
      await store.db.$client.close();
      const server = await startServer(store.url, settings);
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

async function seedIfEmpty({ db, embedded }: Store): Promise<void> {
  if (!embedded)
    console.error('--demo leaves the database at DATABASE_URL alone. To seed it, run "pagebound seed".');
  else if (await isEmpty(db)) await seed(db, { onProgress: showSeeding });
}

function portNumber(text: string): string {
  const { error } = port.safeParse(text);
  if (error) throw new InvalidArgumentError(`It ${error.issues[0]?.message}.`);
  return text;
}
