import { once } from "node:events";
import { createServer } from "node:net";
import { errorCode } from "../db/failure.js";
import { isLocal } from "./auth/settings.js";
import { listen } from "./http/listener.js";
import { isLoopback } from "./loopback.js";
import type { Settings } from "./settings.js";

const PROBLEMS: Readonly<Record<string, string>> = {
  EADDRINUSE: "the port is in use. Choose another with --port",
  EACCES: "this account may not use the port. Choose another with --port",
  EADDRNOTAVAIL: "this machine has no such address",
  ENOTFOUND: "the host name is unknown",
};

/** Says at once, and not after seeding, if the server may not or cannot listen where it is asked to. */
export async function checkAddress(settings: Settings): Promise<void> {
  const { HOST: host, PORT: port } = settings;
  if (isLocal(settings) && !isLoopback(host)) {
    throw new Error(
      `To listen on ${host}, set PAGEBOUND_JWT_SECRET or PAGEBOUND_JWKS_URL. Without one, every caller is staff.`,
    );
  }
  const probe = createServer((socket) => socket.destroy());
  await listen(probe, settings).catch((cause: Error) => {
    const problem = PROBLEMS[errorCode(cause) ?? ""] ?? cause.message;
    throw new Error(`Cannot listen on ${host}:${port}: ${problem}.`, { cause });
  });
  await once(probe.close(), "close");
}
