import { signToken, type Identity } from "../../src/server/auth/tokens.js";
import type { Extensions } from "../../src/server/graphql/context.js";
import { serveDatabase } from "../../src/server/server.js";
import { readSettings, serverSettings } from "../../src/server/settings.js";
import type { Settings } from "./cli.js";
import { aClient } from "./client.js";
import { aDatabase, atEnd, type TestDatabase } from "./database.js";

export const WITH_AUTH = { PAGEBOUND_JWT_SECRET: "a secret for tests, 32 bytes long" };

/** A server that drains would wait a second for the idle connections of its clients. */
const USUAL = { PORT: "0", PAGEBOUND_POOL_SIZE: "4", PAGEBOUND_DRAIN_TIMEOUT_MS: "0" };

export type Api = Awaited<ReturnType<typeof anApi>>;

/** A server in this process, on a new database unless one is given, and a client with no token. */
export async function anApi(env: Settings = {}, given?: TestDatabase, extensions: Extensions = {}) {
  const database = given ?? (await aDatabase());
  const settings = readSettings(serverSettings, { ...USUAL, ...env });
  const log: string[] = [];
  const { origin, stop } = await serveDatabase(database.url, settings, extensions, {
    write: (line) => log.push(line),
  });
  atEnd(stop);
  const url = `${origin}/graphql`;
  const tokenFor = (identity: Identity) => signToken(settings, identity, "1h");
  return {
    ...aClient(url),
    database,
    sql: database.sql,
    origin,
    url,
    log,
    tokenFor,
    asStaff: async () => aClient(url, await tokenFor({ role: "staff" })),
    asCustomer: async (handle: string) => aClient(url, await tokenFor({ role: "customer", handle })),
  };
}
