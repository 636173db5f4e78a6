import { serverSettings } from "../../src/server/settings.js";
import {
  startPagebound,
  startServer,
  type ServerOptions,
  type ServerProcess,
} from "../support/server-process.js";
import * as dialects from "./dialects.js";

interface Contender {
  readonly dialect: dialects.Dialect;
  start(databaseUrl: string, options: ServerOptions): Promise<ServerProcess>;
}

/** Pagebound's default, for all. */
export const POOL_SIZE = serverSettings.parse({}).PAGEBOUND_POOL_SIZE;

/** Those that `pagebound serve` sets for itself. */
const HEAP_FLAGS = [
  "--no-allocation-site-pretenuring",
  "--heap-growing-percent=50",
  "--no-compilation-cache",
];

export const contenders = {
  pagebound: { dialect: dialects.pagebound, start: startPagebound },
  postgraphile: peer("postgraphile.js", dialects.postgraphile, { GRAPHILE_ENV: "production" }),
  pothos: peer("pothos/server.js", dialects.pothos),
  mercurius: peer("mercurius/server.js", dialects.pothos),
  apollo: peer("apollo.js", dialects.pothos),
  floor: peer("floor/server.js", dialects.floor),
  extended: {
    dialect: dialects.extended,
    start: (url, options) =>
      startPagebound(url, { ...options, program: [...HEAP_FLAGS, "bench/compare/extended.js"] }),
  },
} satisfies Record<string, Contender>;

export type ContenderName = keyof typeof contenders;

function peer(script: string, dialect: dialects.Dialect, own: Record<string, string> = {}): Contender {
  const settings = { POOL_SIZE: String(POOL_SIZE), ...own };
  return {
    dialect,
    start: (url, options) =>
      startServer([`bench/peers/${script}`], url, {
        ...options,
        settings: { ...settings, ...options.settings },
      }),
  };
}
